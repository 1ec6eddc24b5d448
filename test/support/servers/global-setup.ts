import { createHome, removeHome } from "./processes";

/** Only names a folder for the workers to share. No server starts until a test asks for one. */
export default function setup() {
  const home = createHome();
  process.env.ENTITY_LENS_TEST_SERVERS = JSON.stringify({ home, owner: process.pid });
  return () => removeHome(home);
}
