import { existsSync } from "node:fs";
import path from "node:path";

const NAMES = [
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "microsoft-edge",
];
const INSTALLED = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
];

/** A browser on PATH or in its usual place, else the Linux one from npm. Having none is an error. */
export async function findChromium() {
  const onPath = process.env.PATH.split(path.delimiter).flatMap((folder) =>
    NAMES.map((name) => path.join(folder, name)),
  );
  const found = [...onPath, ...INSTALLED].find((file) => existsSync(file));
  if (found) return { executablePath: found };
  if (process.platform !== "linux")
    throw new Error("The browser tests need Chrome or Chromium on PATH.");
  // The package unpacks the system libraries that it ships only where it believes it runs on AWS Lambda.
  process.env.AWS_EXECUTION_ENV ??= "AWS_Lambda_nodejs20.x";
  const { default: chromium } = await import("@sparticuz/chromium");
  return { executablePath: await chromium.executablePath(), args: ["--disable-gpu"] };
}
