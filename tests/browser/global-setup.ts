import { findChromium } from "./chromium";

/** Unpacks npm's browser before the workers start. One of them could otherwise launch it while another is writing it. */
export default async function unpackBrowser() {
  await findChromium();
}
