export function someOf(names: string[]): string {
  return names.length > 4 ? `${names.slice(0, 3).join(", ")} and ${names.length - 3} more` : names.join(", ");
}

export function firstObstacle([first, ...others]: string[]): string {
  if (others.length === 0) return first!;
  return `${first} (and ${others.length} more ${others.length === 1 ? "obstacle" : "obstacles"})`;
}
