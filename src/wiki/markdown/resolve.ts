import { titleOfPath } from "../../core/paths.ts";
import { uploadNameOf } from "../upload-name.ts";
import type { Reference } from "./document.ts";
import { candidatesFor, pathOf, type Candidate } from "./targets.ts";

/** For each path, the path of the file that it names, which may be spelled otherwise, or null. */
export type FindPaths = (paths: string[]) => Promise<(string | null)[]>;

export interface Place {
  title: string;
  pagesFolder: string;
  find: FindPaths;
}

export interface Resolution {
  /** A reference that names no page or upload is left out. */
  targets: Map<Reference, Candidate & { exists: boolean }>;
  /** Making or removing a file at one of these paths changes where a reference leads. */
  dependencies: string[];
}

export async function resolveReferences(
  references: Reference[],
  place: Place,
): Promise<Resolution> {
  const { title, pagesFolder, find } = place;
  const choices = references.map((reference) => ({
    reference,
    candidates: candidatesFor(reference, title),
  }));
  const all = choices.flatMap(({ candidates }) =>
    candidates.map((one) => pathOf(one, pagesFolder)),
  );
  const paths = [...new Set(all)];
  const answers = paths.length > 0 ? await find(paths) : [];
  const stored = new Map(paths.map((path, index) => [path, answers[index]]));

  const targets: Resolution["targets"] = new Map();
  const dependencies = new Set<string>();
  for (const { reference, candidates } of choices) {
    if (candidates[0]) targets.set(reference, { ...candidates[0], exists: false });
    for (const candidate of candidates) {
      const path = pathOf(candidate, pagesFolder);
      dependencies.add(path);
      const found = stored.get(path);
      if (!found) continue;
      const name =
        candidate.route === "wiki" ? titleOfPath(pagesFolder, found) : uploadNameOf(found);
      targets.set(reference, { ...candidate, name: name ?? candidate.name, exists: true });
      break;
    }
  }
  return { targets, dependencies: [...dependencies] };
}
