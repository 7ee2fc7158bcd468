import { spawnSync } from "node:child_process";
import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";

/** Debian keeps servers in sbin, which is not on an ordinary user's PATH. */
const FOLDERS = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin", "/sbin"].filter(Boolean);

/**
 * Runs as root under a lock; $1 is the package. Debian starts a server as it installs it unless policy-rc.d
 * says no, and enables it for the next boot, so both are undone for the units that this install brought.
 */
const INSTALL = `
set -e
export DEBIAN_FRONTEND=noninteractive
policy=/usr/sbin/policy-rc.d
if [ ! -e $policy ]; then
  trap 'rm -f $policy' EXIT
  trap 'exit 1' HUP INT TERM
  printf '#!/bin/sh\\nexit 101\\n' > $policy
  chmod +x $policy
fi
units() { ls /etc/systemd/system/multi-user.target.wants 2>/dev/null || true; }
before=$(units)
apt-get -o DPkg::Lock::Timeout=300 -qq update
apt-get -o DPkg::Lock::Timeout=300 -qq install -y --no-install-recommends "$1"
for unit in $(units); do
  echo "$before" | grep -qxF "$unit" || systemctl disable "$unit" || true
done
`;

export function findProgram(program: string): string | undefined {
  const names = process.platform === "win32" ? [`${program}.exe`] : [program];
  return FOLDERS.flatMap((folder) => names.map((name) => join(folder, name))).find(isExecutable);
}

/** The path of a program, after installing its Debian package if it is missing. */
export function ensureProgram(program: string, debianPackage: string): string {
  const found = findProgram(program);
  if (found) return found;
  const advice = `The tests need ${program}. Install it (on Debian: apt-get install ${debianPackage}) and put it on PATH.`;
  if (!findProgram("apt-get")) throw new Error(advice);

  process.stderr.write(
    `${program} is not installed. Installing the package ${debianPackage} with apt-get.\n`,
  );
  const install = ["flock", "/var/lib/apt", "sh", "-c", INSTALL, "sh", debianPackage];
  const [command = "", ...args] = process.getuid?.() === 0 ? install : ["sudo", "-n", ...install];
  const { error, stderr } = spawnSync(command, args, { encoding: "utf8", maxBuffer: 64 * 1024 * 1024 });
  const installed = findProgram(program);
  if (!installed) throw new Error(`${advice}\nInstalling it failed: ${error?.message ?? stderr.trim()}`);
  return installed;
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
