/** SQL for a view named `endless`, which never answers, and a small table named `quick`. */
export function slowSchema(database) {
  return `CREATE TABLE quick (id integer PRIMARY KEY); INSERT INTO quick VALUES (1); CREATE VIEW endless AS ${database.endlessQuery}`;
}
