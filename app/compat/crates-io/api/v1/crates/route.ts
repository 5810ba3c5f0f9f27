import { route } from "@/lib/http/handler";
import { getCrates } from "@/lib/http/styles/crates-io";

export const GET = route(getCrates);
