// `npm run schema` writes config.schema.json from this.
import { z } from "zod";
import { configSchema } from "./schema";

console.log(JSON.stringify(z.toJSONSchema(configSchema)));
