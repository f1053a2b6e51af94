// The child process behind startFunction: one built function, with no gate or CDN before it.
import { openFrontDoor } from "../../netlify/local/front-door.ts";
import { loadFunctions } from "../../netlify/local/functions.ts";

process.on("disconnect", () => process.exit(1));

const start = performance.now();
const functions = await loadFunctions(process.argv[2], "http://wiki.test", "production");
const loadMs = performance.now() - start;
const door = await openFrontDoor(0);
door.admitTo((call) => functions.all[0].invoke(call));
process.on("message", async () => {
  await functions.idle();
  process.send({ peakMegabytes: process.resourceUsage().maxRSS / 1024 });
});
process.send({ url: door.url, loadMs });
