/** Races this checkout against another commit, on the same database. */
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import path from "node:path";
import { WIDTHS } from "./data";
import { hammer } from "./load";
import { linkAt } from "./pages";
import { inTurn, medians, ms, report, serve, times, whole } from "./tools";

/** The released version, which is raced unless `--against` names another commit. */
export const RELEASED = "884d31d";

/** Unpacks a commit under `folder` and builds it, once. Returns the command that runs it. */
function build(commit, folder) {
  const id = String(execFileSync("git", ["rev-parse", "--short=12", `${commit}^{commit}`])).trim();
  const root = path.join(folder, `commit-${id}`);
  if (!existsSync(path.join(root, ".next/BUILD_ID"))) {
    mkdirSync(root, { recursive: true });
    const input = execFileSync("git", ["archive", id], { maxBuffer: 2 ** 30 });
    execFileSync("tar", ["-x", "-C", root], { input });
    execFileSync("npm", ["run", "build"], { cwd: root, stdio: ["ignore", 2, 2] });
  }
  return [process.execPath, path.join(root, "dist/cli.js")];
}

async function pagesPerSecond(link) {
  const { all, errors } = await hammer(link, 4, 64);
  if (errors > 0) throw new Error(`${errors} requests for ${link} failed.`);
  return all.length / 4;
}

export async function benchRace({ db, url, folder, against }) {
  const other = await serve([db.url], build(against, folder));
  const rows = [];
  try {
    for (const [table, width] of Object.entries(WIDTHS)) {
      // Each follows its own cursor to the same rows.
      const links = [
        await linkAt(url, table, "sort=at", 0.9),
        await linkAt(other.url, table, "sort=at", 0.9),
      ];
      for (const limit of [100, 1000]) {
        const tasks = links.map((link) => `${link}&limit=${limit}`);
        await inTurn(tasks, 200_000 / limit);
        const [own, theirs] = await inTurn(tasks, 500);
        rows.push([width, `A page of ${whole(limit)}`, ms(own), ms(theirs), times(own / theirs)]);
      }
      const [own, theirs] = await medians(links.map((link) => () => pagesPerSecond(link)));
      rows.push([
        width,
        "Pages a second, 64 connections",
        whole(own),
        whole(theirs),
        times(own / theirs),
      ]);
    }
  } finally {
    await other.stop();
  }
  report(
    `${db.name}: against ${against}`,
    ["Table", "Work", "This checkout", against, "Ratio"],
    rows,
  );
}
