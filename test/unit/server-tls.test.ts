import { execFileSync } from "node:child_process";
import { chmodSync, chownSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { readLive } from "../support/live";
import { freshDatabase, privateServer, serverKinds, serverMissing } from "../support/servers";
import { execute } from "../support/servers/clients";
import { accountFor } from "../support/servers/processes";

function makeCertificates(dir) {
  const make = (name, ...options) => {
    const key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes", "-keyout", `${name}.key`];
    const args = ["req", "-x509", "-days", "2", "-subj", `/CN=${name}`, "-out", `${name}.pem`, ...key, ...options];
    execFileSync("openssl", args, { cwd: dir, stdio: "pipe" });
  };
  const signed = ["-CA", "ca.pem", "-CAkey", "ca.key", "-addext", "basicConstraints=CA:FALSE"];
  make("ca");
  make("stranger");
  make("server", ...signed, "-addext", "subjectAltName=IP:127.0.0.1");
  make("client", ...signed);
}

/** Both servers refuse sessions without TLS, and the user `client` without a certificate. */
const setUps = {
  postgres: {
    options(dir) {
      const rules = [
        "hostssl all plain all reject",
        "hostnossl all plain all password",
        "hostssl all bound all scram-sha-256",
        "hostssl all client all cert",
        "hostssl all all all password",
        "host postgres all all password",
      ];
      writeFileSync(join(dir, "hba.conf"), rules.join("\n"));
      const files = {
        ssl_ca_file: "ca.pem",
        ssl_cert_file: "server.pem",
        ssl_key_file: "server.key",
        hba_file: "hba.conf",
      };
      return ["--ssl=on", ...Object.entries(files).map(([name, file]) => `--${name}=${dir}/${file}`)];
    },
    users: `CREATE USER client; CREATE USER ann PASSWORD 'secret';
      CREATE USER plain PASSWORD 'secret'; CREATE USER bound PASSWORD 'secret'`,
    query: (mode, ca) => `sslmode=${mode}&sslrootcert=${ca}`,
    identity: (dir) => `sslcert=${dir}/client.pem&sslkey=${dir}/client.key`,
  },
  mariadb: {
    options: (dir) => [`--ssl-ca=${dir}/ca.pem`, `--ssl-cert=${dir}/server.pem`, `--ssl-key=${dir}/server.key`],
    users: `GRANT SELECT ON *.* TO client IDENTIFIED BY 'secret' REQUIRE X509;
      GRANT SELECT ON *.* TO ann IDENTIFIED BY 'secret' REQUIRE SSL`,
    query: (mode, ca) =>
      `ssl-mode=${{ "verify-ca": "VERIFY_CA", "verify-full": "VERIFY_IDENTITY" }[mode]}&ssl-ca=${ca}`,
    identity: (dir) => `ssl-cert=${dir}/client.pem&ssl-key=${dir}/client.key`,
  },
};

for (const kind of serverKinds) {
  describe.skipIf(serverMissing(kind))(kind, () => {
    const { options, users, query, identity } = setUps[kind];
    let dir, server, name;
    const read = (parameters, { user = "ann", host = "127.0.0.1" } = {}) =>
      readLive(`${kind}://${user}:secret@${host}:${server.port}/${name}?${parameters}`).then(
        () => "read",
        (error) => error.message,
      );

    beforeAll(async () => {
      dir = mkdtempSync(join(tmpdir(), "entity-lens-tls-"));
      chmodSync(dir, 0o755);
      makeCertificates(dir);
      const { uid, gid } = accountFor(kind);
      if (uid !== undefined) chownSync(join(dir, "server.key"), uid, gid);
      server = await privateServer(kind, options(dir));
      const database = await freshDatabase(kind, server);
      name = database.name;
      await execute(kind, server.port, undefined, users);
    });

    afterAll(() => {
      server?.stop();
      rmSync(dir, { recursive: true, force: true });
    });

    test("TLS is used unless it is turned off", async () => {
      expect([await read(""), await read("sslmode=require")]).toEqual(["read", "read"]);
      expect(await read("sslmode=disable")).toMatch(/no encryption|SSL off|not accepted/);
    });

    if (kind === "postgres") {
      test("TLS is given up for a user who may only come without, unless it is required", async () => {
        expect(await read("", { user: "plain" })).toBe("read");
        expect(await read("sslmode=require", { user: "plain" })).toContain("pg_hba.conf rejects");
      });

      test("a login can be bound to the channel", async () => {
        expect(await read("channel_binding=require", { user: "bound" })).toBe("read");
      });
    }

    test("the authority is checked", async () => {
      expect(await read(query("verify-ca", `${dir}/ca.pem`))).toBe("read");
      expect(await read(query("verify-ca", `${dir}/stranger.pem`))).toMatch(/TLS failed: .*certificate/);
      expect(await read("sslmode=verify-full")).toMatch(/TLS failed: .*certificate/);
    });

    test("the host name is checked only in full verification", async () => {
      expect(await read(query("verify-full", `${dir}/ca.pem`))).toBe("read");
      expect(await read(query("verify-full", `${dir}/ca.pem`), { host: "localhost" })).toMatch(/TLS failed: Host/);
      expect(await read(query("verify-ca", `${dir}/ca.pem`), { host: "localhost" })).toBe("read");
    });

    test("a client certificate", async () => {
      expect(await read(identity(dir), { user: "client" })).toBe("read");
      expect(await read("", { user: "client" })).toMatch(/client certificate|not accepted/);
    });

    test("files that cannot be used", async () => {
      expect(await read(query("verify-ca", `${dir}/none.pem`))).toContain("none.pem does not exist");
      expect(await read(query("verify-ca", "package.json"))).toContain("not in PEM form");
      expect(await read(`sslcert=${dir}/client.pem&sslkey=${dir}/stranger.key`)).toContain(
        "TLS failed: key values mismatch",
      );
    });
  });
}
