/** Every type with every trait that it takes. */
function everyProperty({ types }) {
  const sizes = { length: { length: 40 }, precision: { precision: 10, scale: 2 }, values: { values: ["a", "b c"] } };
  return types.flatMap(({ label, takes, name }, index) => {
    const plain = Object.assign({ name: name ?? `plain${index}`, type: label }, ...takes.map((each) => sizes[each]));
    const other = { ...plain, name: `other${index}`, nullable: true, unique: takes.includes("unique") };
    return takes.includes("nullable") ? [plain, other] : [plain];
  });
}

/** Every kind of class, key, type and relation, in `src/entities`. */
export function buildModel({ create: createIn, choices }) {
  const create = (wanted) => createIn({ folder: "src/entities", ...wanted });
  const keyed = choices().keys.map(({ id }, index) => {
    create({ name: `Keyed${index}`, key: id });
    return `Keyed${index}`;
  });
  create({ kind: "embeddable", name: "Address", properties: [{ name: "zipCode", type: "string", length: 8 }] });
  create({
    kind: "base-class",
    name: "Tracked",
    key: "uuid",
    base: choices().bases.find(({ label }) => label === "BaseEntity")?.label,
    properties: [{ name: "trackedAt", type: "Creation time" }],
    relations: [{ name: "author", cardinality: "many-to-one", target: "Keyed0", nullable: true }],
  });
  create({ name: "DogOwner", table: "people", base: "Tracked", properties: everyProperty(choices()) });
  create({
    name: "Class",
    key: "increment",
    relations: [
      { name: "owner", cardinality: "many-to-one", target: "DogOwner", inverse: "classes" },
      { name: "spare", cardinality: "one-to-one", target: "DogOwner", inverse: "spareOf", nullable: true },
      { name: "badge", cardinality: "one-to-one", target: "Keyed1" },
      { name: "guests", cardinality: "many-to-many", target: "DogOwner", inverse: "visits" },
      { name: "items", cardinality: "one-to-many", target: "Keyed2", inverse: "holder" },
      { name: "parent", cardinality: "many-to-one", inverse: "children", nullable: true },
      { name: "peers", cardinality: "many-to-many", inverse: "peerOf" },
    ],
  });
  const links = keyed.map((target, index) => ({ name: `link${index}`, target }));
  create({ kind: "association", name: "Everything", links, properties: [{ name: "note", type: "text" }] });
  const pair = [
    { name: "from", target: "DogOwner", inverse: "sent" },
    { name: "to", target: "DogOwner", inverse: "received" },
  ];
  create({ kind: "association", name: "Friendship", links: pair });
  const nested = [
    { name: "friendship", target: "Friendship" },
    { name: "class", target: "Class" },
  ];
  create({ kind: "association", name: "Booking", key: "increment", links: nested });
}
