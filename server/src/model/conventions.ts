/** How a project writes its code, for new files to follow. */
export interface Conventions {
  style: CodeStyle;
  fileNaming: FileNaming;
  /** Node's own ES modules need `.js` on a relative import. */
  importExtension: "" | ".js";
}

export interface CodeStyle {
  quote: '"' | "'";
  /** One level. */
  indent: string;
  semicolons: boolean;
  trailingCommas: boolean;
  width: number;
  lineEnd: "\n" | "\r\n";
}

export interface FileNaming {
  /** Of the class's name: `DogToy`, `dogToy`, `dog-toy` or `dog_toy`. */
  case: "pascal" | "camel" | "kebab" | "snake";
  /** Before the extension, with its dot: `.entity`. It may be empty. */
  suffix: string;
}

export const defaultConventions: Conventions = {
  style: { quote: '"', indent: "  ", semicolons: true, trailingCommas: true, width: 80, lineEnd: "\n" },
  fileNaming: { case: "pascal", suffix: "" },
  importExtension: "",
};
