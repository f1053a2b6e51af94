// Checks against an excerpt of GitHub's OpenAPI description, from @octokit/openapi 23.0.2.
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import Ajv from "ajv";
import { z } from "zod";

const excerpt = readFileSync(new URL("excerpt.json.gz", import.meta.url));
const description = JSON.parse(gunzipSync(excerpt).toString());
const REPOSITORY = "/repos/{owner}/{repo}";
const ajv = new Ajv({ strict: false, allErrors: true, validateFormats: false });

function resolve(part) {
  const [, , kind, name] = part?.$ref?.split("/") ?? [];
  return kind ? resolve(description.components[kind][name]) : part;
}

function operationOf(method, pathname) {
  const template = Object.keys(description.paths).find((path) => {
    // Only a file's path and a ref may hold slashes.
    const pattern = path.replace(/\{(path|ref|branch)\}$/, ".+").replace(/\{\w+\}/g, "[^/]+");
    return new RegExp(`^${pattern}$`).test(pathname);
  });
  return description.paths[template]?.[method.toLowerCase()];
}

function invalid(schema, value) {
  return ajv.validate(resolve(schema), value) ? [] : [ajv.errorsText()];
}

/** GitHub ignores a field that it does not know, so a misspelt one would go unnoticed. */
function unknownFields(part, value, at) {
  const { properties, items } = resolve(part);
  if (items && Array.isArray(value)) return value.flatMap((one) => unknownFields(items, one, at));
  if (!properties || !value) return [];
  return Object.entries(value).flatMap(([name, field]) =>
    properties[name]
      ? unknownFields(properties[name], field, `${at}.${name}`)
      : [`${at}.${name} is unknown`],
  );
}

function queryProblems(operation, query) {
  const known = operation.parameters.map(resolve).filter((one) => one.in === "query");
  return [...query].flatMap(([name, text]) => {
    const schema = known.find((one) => one.name === name)?.schema;
    if (!schema) return [`?${name} is unknown`];
    return invalid(schema, schema.type === "integer" ? Number(text) : text);
  });
}

function bodyProblems({ requestBody }, body) {
  if (body.length === 0) return requestBody?.required ? ["a body is needed"] : [];
  if (!requestBody) return ["no body is taken"];
  const [{ schema }, json] = [requestBody.content["application/json"], JSON.parse(body)];
  return [...invalid(schema, json), ...unknownFields(schema, json, "body")];
}

/** What is wrong with requests, as `startGitHub().requests` lists them. Expect `[]`. */
export function requestProblems(requests) {
  return requests.flatMap(({ method, path, body }) => {
    const { pathname, searchParams } = new URL(path, "http://github.test");
    const operation = operationOf(method, pathname);
    const problems = operation
      ? [...queryProblems(operation, searchParams), ...bodyProblems(operation, body)]
      : ["there is no such call"];
    return problems.map((problem) => `${method} ${pathname}: ${problem}`);
  });
}

/** The description's names for the calls among these requests. */
export function callsIn(requests) {
  const ids = requests.map(({ method, path }) => operationOf(method, path.split("?")[0]));
  return [...new Set<string>(ids.map(({ operationId }) => String(operationId)))].toSorted();
}

/** Each field that `ours` reads must be described, with its type and as often null. */
function mismatches(ours, part, at) {
  const theirs = resolve(part);
  if (theirs.oneOf) return theirs.oneOf.flatMap((one) => mismatches(ours, one, at));
  const choices = ours.anyOf ?? [ours.type].flat().map((type) => ({ ...ours, type }));
  if (theirs.nullable && !choices.some(({ type }) => type === "null")) return [`${at} can be null`];
  const type = theirs.type === "integer" ? "number" : theirs.type;
  const results = choices
    .filter((choice) => choice.type === type)
    .map(({ items, properties = {} }) => [
      ...(items?.type ? mismatches(items, theirs.items, `${at}[]`) : []),
      ...Object.entries(properties).flatMap(([name, field]) =>
        theirs.properties?.[name]
          ? mismatches(field, theirs.properties[name], `${at}.${name}`)
          : [`${at}.${name} is not described`],
      ),
    ]);
  return results.toSorted((a, b) => a.length - b.length)[0] ?? [`${at} is of type ${type}`];
}

/**
 * What is wrong with reading a call's reply through a zod shape, by the description's schemas and
 * its examples. `call` is such as `GET /git/blobs/{file_sha} 200`. Expect `[]`.
 */
export function replyProblems(call, shape) {
  const [method, route, status] = call.split(" ");
  const operation = description.paths[REPOSITORY + route.replace(/^\/$/, "")][method.toLowerCase()];
  const reply = resolve(operation.responses[status]);
  if (!reply) return [`${call} is not described`];
  const ours = z.toJSONSchema(shape, { io: "input" });
  return Object.values(reply.content).flatMap(({ schema, examples = {} }) => [
    ...mismatches(ours, schema, "reply"),
    ...Object.entries(examples)
      .filter(([, example]) => !shape.safeParse(resolve(example).value).success)
      .map(([name]) => `the example ${name} does not parse`),
  ]);
}
