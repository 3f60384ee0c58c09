// Runs each line of its input as SQL and prints the rows, as the sqlite3 shell does.
import { createInterface } from "node:readline";
import { DuckDBInstance } from "@duckdb/node-api";

const database = await DuckDBInstance.create(process.argv[2], { autoinstall_known_extensions: "false" });
const connection = await database.connect();
for await (const sql of createInterface(process.stdin)) {
  const rows = (await connection.runAndReadAll(sql)).getRows();
  process.stdout.write(rows.map((row) => `${row.join("|")}\n`).join(""));
}
