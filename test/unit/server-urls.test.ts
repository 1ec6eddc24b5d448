import { describe, expect, test } from "vitest";
import { dialectForUrl } from "../../server/src/db/dialects";
import { parseUrl } from "../../server/src/db/network/url";
import { draftConnection } from "../../server/src/workspace/connections/urls";
import { createConnections } from "../../server/src/workspace/connections/connections";

const normalize = (url) => dialectForUrl(url).normalizeUrl(url, "/app");
const parse = (url) => parseUrl(normalize(url), { label: "Any", scheme: "any", defaultPort: 1 });

describe("one spelling", () => {
  test.each([
    ["postgresql://ann:pw@DB.example/shop", "postgres://ann:pw@db.example:5432/shop"],
    ["POSTGRES://ann@[::1]:6432", "postgres://ann@[::1]:6432/ann"],
    ["postgres:///shop?host=/run/Pg&user=ann", "postgres://ann@%2Frun%2FPg:5432/shop"],
    ["mysql://ann@db/shop?socket=/run/my.sock", "mysql://ann@%2Frun%2Fmy.sock:3306/shop"],
    ["postgres://db/shop?user=ann@corp&password=p@ss", "postgres://ann%40corp:p%40ss@db:5432/shop"],
    ["mariadb://ann:@db/my%20shop?b=1&a=2", "mariadb://ann@db:3306/my%20shop?a=2&b=1"],
    ["mysql://ann@db/shop?ssl-ca=tls/ca.pem", "mysql://ann@db:3306/shop?ssl-ca=%2Fapp%2Ftls%2Fca.pem"],
  ])("%s", (url, normalized) => {
    expect(normalize(url)).toBe(normalized);
    expect(normalize(normalized)).toBe(normalized);
  });

  test.each([
    ["p%40ss%2F%3F%23%25", "p@ss/?#%"],
    ["p@ss:word+", "p@ss:word+"],
    ["100%", "100%"],
    ["50%off%40%C3%A9", "50%off@é"],
  ])("the password %s", (written, password) => {
    expect(parse(`postgres://ann:${written}@db/shop`)).toMatchObject({ host: "db", password });
  });
});

test.each([
  ["", "prefer"],
  ["sslmode=disable", "disable"],
  ["sslmode=no-verify", "require"],
  ["sslmode=require&sslrootcert=ca.pem", "verify-ca"],
  ["sslrootcert=system", "verify-full"],
  ["sslcert=me.pem", "require"],
  ["sslnegotiation=direct", "require"],
  ["channel_binding=require", "require"],
  ["ssl=true", "verify-full"],
  ["ssl-mode=REQUIRED", "require"],
  ["sslMode=VERIFY_IDENTITY", "verify-full"],
  ['ssl={"rejectUnauthorized":false}', "require"],
])("the TLS mode of ?%s is %s", (query, mode) => {
  expect(parse(`mysql://ann@db/shop?${query}`).tls.mode).toBe(mode);
});

test.each([
  ["postgres://", "names no host"],
  ["postgres://ann:tiger@/shop", "names no host"],
  ["mysql://ann:tiger@:3306/shop", "names no host"],
  ["mysql://ann:tiger@db", "names no database"],
  ["postgres:ann:tiger@db/shop", "malformed"],
  ["postgres://ann:tiger/shop", "no valid port"],
  ["postgres://ann:12/tiger@db/shop", "%2F"],
  ["postgres://ann:a@b#tiger@db/shop", "%23"],
  ["postgres://ann:12/a?b=tiger@db/shop", "%3F"],
  ["postgres://ann:tiger@a,b/shop", "several hosts"],
  ["postgres://ann@db/shop?sslmode=tiger", "unknown TLS mode"],
  ["postgres://ann@db/shop?connect_timeout=tiger", "connect_timeout"],
  ["mysql://ann:tiger@db/shop?socket=my.sock", "relative path"],
])("%s is refused, not repeated", (url, cause) => {
  expect(() => normalize(url)).toThrow(cause);
  expect(() => normalize(url)).not.toThrow("tiger");
});

test("a saved connection keeps the options that its login needs, and no others", () => {
  const { fields } = draftConnection("mysql://ann:tiger@db/shop?allowPublicKeyRetrieval=true&pwd=tiger", "/app");
  expect(fields.parameters).toBe("allowPublicKeyRetrieval=true");
});

test("summaries differ for each URL, and hold no password", async () => {
  const urls = ["postgres://ann:tiger@db/shop", "postgres://ann@db/shop?password=tigers&sslpassword=tiger"].map(
    normalize,
  );
  const connections = createConnections({ onSchema() {} });
  await connections.sync(urls.map((url) => ({ url, source: "discovered", open: false })));
  const summaries = urls.map(connections.summaryOf);
  expect(summaries[0]).toMatchObject({ label: "shop", detail: "ann@db:5432/shop", state: "offered" });
  expect(summaries[0].id).not.toBe(summaries[1].id);
  expect(JSON.stringify(summaries)).not.toContain("tiger");
});
