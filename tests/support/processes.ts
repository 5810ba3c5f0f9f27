import { execFileSync } from "node:child_process";

/** Lists the processes that are running. One that has ended and awaits its parent is left out. */
function running() {
  return execFileSync("ps", ["-A", "-o", "pid=,ppid=,pgid=,stat="], { encoding: "utf8" })
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , , state]) => state[0] !== "Z")
    .map(([pid, parent, group]) => ({ pid: +pid, parent: +parent, group: +group }));
}

/** Returns the ids of the processes that this one started. */
export const childrenOf = (parentPid) =>
  running()
    .filter(({ parent }) => parent === parentPid)
    .map(({ pid }) => pid);

/** Returns the processes in a server's group, which has the server and all that it started. */
export const processesOf = ({ child }) => running().filter(({ group }) => group === child.pid);
