/** How each database server is set up and run from a temporary folder, tuned for speed rather than safety. */
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";

export type ServerKind = "postgres" | "mariadb";

export const admin = { user: "lens", password: "throwaway-secret" };

function find(name: string): string | undefined {
  const debian = "/usr/lib/postgresql";
  const versions = existsSync(debian) ? readdirSync(debian).sort((a, b) => Number(b) - Number(a)) : [];
  const folders = [...process.env.PATH.split(delimiter), "/usr/sbin", ...versions.map((v) => join(debian, v, "bin"))];
  return folders.map((folder) => join(folder, name)).find(existsSync);
}

const postgres = {
  label: "PostgreSQL",
  debianPackage: "postgresql",
  account: "postgres",
  // The immediate shutdown. A killed postmaster would leave its children and shared memory behind.
  stopSignal: "SIGQUIT",
  cleanStopSignal: "SIGINT",
  installed: () => !!find("initdb") && !!find("postgres"),
  install(dir: string): string[] {
    writeFileSync(join(dir, "password"), admin.password);
    const account = [`--username=${admin.user}`, `--pwfile=${dir}/password`, "--auth=scram-sha-256"];
    return [find("initdb"), "-D", `${dir}/data`, ...account, "--no-sync", "--encoding=UTF8", "--locale=C"];
  },
  serve(dir: string, port: number): string[] {
    const settings = [
      "listen_addresses=127.0.0.1",
      "fsync=off",
      "synchronous_commit=off",
      "full_page_writes=off",
      "autovacuum=off",
      "jit=off",
      "wal_level=minimal",
      "max_wal_senders=0",
      "max_wal_size=128MB",
      "max_locks_per_transaction=512",
    ];
    return [find("postgres"), "-D", `${dir}/data`, "-p", `${port}`, "-k", dir, ...settings.map((s) => `--${s}`)];
  },
};

const mariadbOptions = (dir: string) => [
  "--no-defaults",
  `--datadir=${dir}/data`,
  `--tmpdir=${dir}`,
  "--skip-name-resolve",
  "--innodb-log-file-size=16M",
  "--innodb-flush-log-at-trx-commit=0",
  "--innodb-flush-method=nosync",
  "--innodb-doublewrite=0",
  "--innodb-file-per-table=0",
  "--innodb-use-native-aio=0",
  "--innodb-stats-persistent=0",
];

const mariadb = {
  label: "MariaDB",
  debianPackage: "mariadb-server",
  account: "mysql",
  stopSignal: "SIGKILL",
  cleanStopSignal: "SIGTERM",
  installed: () => !!find("mariadb-install-db") && !!find("mariadbd"),
  install: (dir: string) => [find("mariadb-install-db"), ...mariadbOptions(dir), "--skip-test-db"],
  serve(dir: string, port: number): string[] {
    const grant = `GRANT ALL ON *.* TO '${admin.user}'@'%' IDENTIFIED BY '${admin.password}' WITH GRANT OPTION;\n`;
    writeFileSync(join(dir, "init.sql"), grant);
    return [
      find("mariadbd"),
      ...mariadbOptions(dir),
      "--bind-address=127.0.0.1",
      `--port=${port}`,
      `--socket=${dir}/mariadb.sock`,
      `--init-file=${dir}/init.sql`,
      "--character-set-server=utf8mb4",
      "--debug-no-sync",
    ];
  },
};

export const programs = { postgres, mariadb };
