// A process for tests to race and to kill: commits COUNT files to DIR and prints each one's path.
import { openGitStore } from "../../src/storage/git/store.ts";
import { commitTo, write } from "./stores.ts";

const [dir, name, count] = process.argv.slice(2);
const store = openGitStore(dir);
for (let n = 0; n < Number(count); n += 1) {
  const path = `pages/${name}-${n}.md`;
  const { status } = await commitTo(store, [write(path, path)]);
  if (status === "committed") console.log(path);
}
