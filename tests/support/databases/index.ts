import { mysql } from "./mysql";
import { postgres } from "./postgres";
import { sqlite } from "./sqlite";

/** Every database's fixture. `fixture.ts` says what each has to provide. */
export const fixtures = [sqlite, postgres, mysql];

/** The databases that the shared tests run on. MySQL needs a server that npm does not bring: `npm run check mysql`. */
export const databases = process.env.ROWSEEK_CHECK === "mysql" ? [mysql] : [sqlite, postgres];

export { mysql, postgres, sqlite };
