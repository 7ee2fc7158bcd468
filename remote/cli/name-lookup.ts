/**
 * Node cannot exit while one of its threads is inside the system's resolver, and with the name server gone
 * that outlasts the time limit. So host names are looked up in a child process, which can be killed.
 */
import { execFile } from "node:child_process";
import dns from "node:dns";
import type { LookupFunction } from "node:net";

const CHILD = `
const [host, options] = JSON.parse(process.argv[1]);
require("node:dns").lookup(host, options, (error, ...found) => {
  if (error) process.exitCode = 1;
  else console.log(JSON.stringify(found));
});`;

/** Sockets and `fetch` both ask `dns.lookup`, and only for what is not an IP address. */
export function lookUpNamesApart(signal: AbortSignal): void {
  const lookup: LookupFunction = (host, { family, hints, all }, callback) => {
    const args = ["--eval", CHILD, JSON.stringify([host, { family, hints, all }])];
    execFile(process.execPath, args, { signal, windowsHide: true }, (error, stdout) => {
      if (error) callback(new Error(`${host} was not found.`), []);
      else callback(null, ...(JSON.parse(stdout) as [string, number]));
    });
  };
  Object.assign(dns, { lookup });
}
