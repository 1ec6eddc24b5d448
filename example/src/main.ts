import { dataSource } from "./data-source";
import { Owner } from "./entities/owner";

async function printRegister(): Promise<void> {
  await dataSource.initialize();
  const owners = await dataSource.getRepository(Owner).find({ relations: { dogs: { toys: true, walkers: true } } });
  for (const owner of owners) {
    for (const dog of owner.dogs) {
      const toys = dog.toys.map((toy) => toy.name).join(", ");
      const walkers = dog.walkers.map((walker) => walker.name).join(", ");
      console.log(`${dog.name} belongs to ${owner.name}, walks with ${walkers} and brought: ${toys}`);
    }
  }
  await dataSource.destroy();
}

void printRegister();
