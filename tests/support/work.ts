/** Returns a page and what it costs, once the table is known. */
export async function workFor(database, db, path) {
  await db.page(path);
  return workOfKnown(database, db, path);
}

/** Does the same as `workFor`, for a list that has been asked for already. */
export async function workOfKnown(database, db, path) {
  db.statements.length = 0;
  const page = await db.page(path);
  let work = 0;
  for (const ran of db.statements.splice(0)) work += await database.workOf(db, ran);
  return { page, work };
}
