import { route } from "@/lib/http/handler";
import { getRegistryConfig } from "@/lib/http/styles/crates-io";

export const GET = route(getRegistryConfig);
