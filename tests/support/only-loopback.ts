// A test that forgets to name its stand-in would otherwise try a default, such as api.github.com.
import dns from "node:dns";

const REAL = Symbol.for("hedgerow.lookup");
const lookup = (dns[REAL] ??= dns.lookup);

dns.lookup = (host, ...rest) => {
  if (/^(localhost|127\.[\d.]+|::1)$/.test(host)) return lookup(host, ...rest);
  const error = new Error(`Tests contact nothing but loopback, and this one tried ${host}.`);
  process.nextTick(rest.at(-1), Object.assign(error, { code: "ENOTFOUND" }));
};
