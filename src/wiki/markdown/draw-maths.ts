import type { Formula } from "./document.ts";
import type { TimeLimit } from "./highlight.ts";
import { escapeHtml } from "./tokens.ts";

const FORMULA_CHARACTERS = 5000;
const PAGE_CHARACTERS = 60_000;
const PAGE_MATHML = 800_000;
const DRAWING_MS = 500;
/** A few macros that double each other would fill any memory. */
const DEFINES_MACRO =
  /\\(?:[egx]?def|let|futurelet|(?:re)?newcommand|providecommand|DeclareMathOperator)(?![a-z])/i;

/** What stands in for a formula that is wrong, or that the page has no room to draw. */
export function formulaSource({ tex, display }: Formula): string {
  const mark = display ? "$$" : "$";
  return `<code class="maths-source">${escapeHtml(mark + tex + mark)}</code>`;
}

/** MathML, which browsers lay out with no script. The library is loaded by the first formula. */
export async function drawFormulas(
  formulas: Formula[],
  limit: TimeLimit | undefined,
): Promise<Map<Formula, string>> {
  const drawn = new Map<Formula, string>();
  if (formulas.length === 0) return drawn;
  const { toMathml } = await import("./mathml.ts");
  const work = (): void => {
    let [texLeft, mathmlLeft] = [PAGE_CHARACTERS, PAGE_MATHML];
    for (const formula of formulas) {
      const { tex } = formula;
      if (tex.length > Math.min(texLeft, FORMULA_CHARACTERS) || DEFINES_MACRO.test(tex)) continue;
      texLeft -= tex.length + 10;
      const mathml = toMathml(formula);
      mathmlLeft -= mathml?.length ?? 0;
      if (mathmlLeft < 0) return;
      if (mathml) drawn.set(formula, mathml);
    }
  };
  if (limit) limit(work, DRAWING_MS);
  else work();
  return drawn;
}
