import { ANY, NOT_NEWLINE, WORD } from "./byte-sets.ts";
import { readClass } from "./character-class.ts";
import { backreference, literal, readEscape } from "./escapes.ts";
import { Reader, type Options } from "./reader.ts";
import { groupName, groupReference } from "./references.ts";
import { choice, FAILURE, NOTHING, PatternError, sequence } from "./tree.ts";
import type { Node, Pattern } from "./tree.ts";

const MAX_DEPTH = 248;
const MAX_REPEAT = 65_535;
const QUANTIFIER = /[*+?]|\{(\d+)(,(\d*))?\}/y;
const LOOK = /\?(<?)([=!])|\*([pn])l([ab]):|\*(posi|nega)tive_look(ahead|behind):/y;
const OPTION_SETTING = /\?(?:(\^)([imnsxJU]*)|([imnsxJU]*)(?:-([imnsxJU]*))?)([:)])/y;

type Look = Extract<Node, { type: "look" }>;

function changeOptions(options: Options, setting: RegExpExecArray): Options {
  const [, reset, afterReset, turnedOn, off = ""] = setting;
  const on = afterReset ?? turnedOn ?? "";
  const changed = new Set(options);
  for (const letter of reset ? "imnsxX" : "") changed.delete(letter);
  if (on.includes("x")) changed.delete("X");
  for (const letter of on.replace("xx", "xX")) changed.add(letter);
  for (const letter of off.replace("x", "xX")) changed.delete(letter);
  return changed;
}

/** Recursive descent over PCRE2 10.42 without UTF, the dialect of MediaWiki's lists. */
class Parser extends Reader {
  readonly groupBodies = new Map<number, Node>();
  readonly groupNames = new Map<string, number[]>();
  readsGroups = false;
  private depth = 0;
  private lookDepth = 0;

  /** In a `(?|…)` group, every branch numbers its groups from the same start. */
  branches(shareNumbers = false): Node[] {
    const firstGroup = this.lastGroup;
    let mostGroups = firstGroup;
    const branches: Node[] = [];
    do {
      if (shareNumbers) this.lastGroup = firstGroup;
      branches.push(this.branch());
      mostGroups = Math.max(mostGroups, this.lastGroup);
    } while (this.take("|"));
    this.lastGroup = mostGroups;
    return branches;
  }

  private skip(): void {
    this.skipInert(this.options.has("x") ? /[\t-\r \x85]/y : null);
  }

  private branch(): Node {
    const items: Node[] = [];
    for (this.skip(); !this.done; this.skip()) {
      if (!this.quoting && "|)".includes(this.peek())) break;
      const edge = !this.quoting && this.match(/\[\[:([<>]):\]\]/y)?.[1];
      if (edge) {
        items.push(this.wordEdge(edge === ">"));
        continue;
      }
      const grouped = !this.quoting && this.peek() === "(";
      const atom = this.quoting ? literal(this, this.next().charCodeAt(0)) : this.atom();
      if (!atom) continue;
      if (atom.type === "backreference") this.readsGroups = true;
      if (atom.type === "keep" && this.lookDepth > 0) {
        throw new PatternError("\\K cannot be inside a lookahead or lookbehind.");
      }
      const bare = atom === FAILURE || (!grouped && ["anchor", "keep"].includes(atom.type));
      items.push(bare ? atom : this.quantified(atom));
    }
    return { type: "sequence", items };
  }

  /** Null for a token that only changes options. */
  private atom(): Node | null {
    if (this.match(QUANTIFIER)) {
      throw new PatternError("A *, +, ? or { } has nothing to repeat. For any text, write .*");
    }
    const character = this.next();
    const multiline = this.options.has("m");
    switch (character) {
      case "\\":
        return readEscape(this);
      case "[":
        return readClass(this);
      case "(":
        return this.group();
      case ".":
        return { type: "set", set: this.options.has("s") ? ANY : NOT_NEWLINE };
      case "^":
        return { type: "anchor", anchor: multiline ? "line-start" : "start" };
      case "$":
        return { type: "anchor", anchor: multiline ? "line-end" : "end-or-last-newline" };
      default:
        return literal(this, character.charCodeAt(0));
    }
  }

  /** `[[:<:]]` and `[[:>:]]` are short for `\b(?=\w)` and `\b(?<=\w)`. */
  private wordEdge(behind: boolean): Node {
    const branches: Node[] = [{ type: "set", set: WORD }];
    const look = this.quantified({ type: "look", behind, negated: false, branches });
    return sequence({ type: "anchor", anchor: "boundary" }, look);
  }

  private quantified(body: Node): Node {
    this.skip();
    const [sign, least, comma, most] = (!this.quoting && this.match(QUANTIFIER)) || [];
    if (!sign) return body;
    const min = Number(least ?? sign === "+");
    const exact = least !== undefined && !comma;
    const max = exact ? min : Number(most || (sign === "?" ? 1 : Infinity));
    if (max < min) throw new PatternError(`The numbers in ${sign} are out of order.`);
    if (Math.max(min, Number(most || 0)) > MAX_REPEAT) {
      throw new PatternError(`A number in ${sign} is above ${MAX_REPEAT}.`);
    }
    this.skip();
    if (!this.quoting && this.take("+")) {
      return { type: "atomic", body: { type: "repeat", body, min, max, lazy: false } };
    }
    const lazy = (!this.quoting && this.take("?")) !== this.options.has("U");
    return { type: "repeat", body, min, max, lazy };
  }

  /** The branches up to the closing parenthesis. Options set inside end with it. */
  private inside(options = this.options, shareNumbers = false): Node[] {
    if (++this.depth > MAX_DEPTH) throw new PatternError("The groups are nested too deeply.");
    const outer = this.options;
    this.options = options;
    const branches = this.branches(shareNumbers);
    if (!this.take(")")) throw new PatternError("A ( is never closed.");
    this.options = outer;
    this.depth--;
    return branches;
  }

  /** After the opening parenthesis. */
  private group(): Node | null {
    if (!"?*".includes(this.peek()) || this.done) {
      return this.options.has("n") ? choice(this.inside()) : this.capture(null);
    }
    const setting = this.match(OPTION_SETTING);
    if (setting) {
      const options = changeOptions(this.options, setting);
      if (setting[0].endsWith(":")) return choice(this.inside(options));
      this.options = options;
      return null;
    }
    if (this.match(/\?>|\*atomic:/y)) return { type: "atomic", body: choice(this.inside()) };
    if (this.take("?|")) return choice(this.inside(this.options, true));
    if (this.take("?(")) return this.conditional();
    if (this.match(/\*F(AIL)?\)/y)) return FAILURE;
    return this.look() ?? this.namedGroup() ?? this.groupUse();
  }

  private look(): Look | null {
    const opening = this.match(LOOK)?.[0];
    if (!opening) return null;
    this.lookDepth++;
    const branches = this.inside();
    this.lookDepth--;
    const behind = /<|lb:|behind/.test(opening);
    return { type: "look", behind, negated: /!|\*n/.test(opening), branches };
  }

  private namedGroup(): Node | null {
    const [, angled, quoted] = this.match(/\?P?<(\w*)>|\?'(\w*)'/y) ?? [];
    const name = angled ?? quoted;
    return name === undefined ? null : this.capture(groupName(name));
  }

  private capture(name: string | null): Node {
    const group = ++this.lastGroup;
    if (name !== null) this.nameGroup(group, name);
    const body = choice(this.inside());
    if (!this.groupBodies.has(group)) this.groupBodies.set(group, body);
    return { type: "capture", group, body };
  }

  private nameGroup(group: number, name: string): void {
    const groups = this.groupNames.get(name) ?? [];
    if (groups.includes(group)) return;
    if (groups.length > 0 && !this.options.has("J")) {
      throw new PatternError(`Two groups are named ${name}.`);
    }
    if ([...this.groupNames.values()].some((others) => others.includes(group))) {
      throw new PatternError(`Group ${group} has two names.`);
    }
    this.groupNames.set(name, [...groups, group]);
  }

  private groupUse(): Node {
    const [, same, named, numbered] = this.expect(
      /\?(?:P=(\w*)|(?:&|P>)(\w*)|([+-]?\d+))\)/y,
      `"(${this.source.slice(this.at, this.at + 8)}" is not a group that Hedgerow can honour.`,
    );
    if (same !== undefined) return backreference(this, groupName(same));
    return { type: "call", to: numbered ? groupReference(this, numbered) : groupName(named ?? "") };
  }

  private condition(): Extract<Node, { negated: boolean }> {
    const look = this.look();
    if (look) return look;
    const [, target = ""] = this.expect(
      /(?!R\d*\))([+-]?\w+|<\w+>|'\w+')\)/y,
      "A condition must be a group's name or number, a lookahead or a lookbehind.",
    );
    this.readsGroups = true;
    const to = /^[<']/.test(target) ? groupName(target.slice(1, -1)) : groupReference(this, target);
    return { type: "has-matched", to, negated: false };
  }

  private conditional(): Node {
    const test = this.take("DEFINE)") ? null : this.condition();
    const branches = this.inside();
    if (branches.length > (test ? 2 : 1)) throw new PatternError("A condition has too many |.");
    const [yes = NOTHING, no = NOTHING] = branches;
    if (!test) return { type: "repeat", body: yes, min: 0, max: 0, lazy: false };
    return choice([sequence(test, yes), sequence({ ...test, negated: !test.negated }, no)]);
  }
}

/** `source` has one character for each byte. Throws a PatternError. */
export function parsePattern(source: string): Pattern {
  const parser = new Parser(source);
  const root = choice(parser.branches());
  if (parser.quoting) throw new PatternError("A \\Q is never closed by \\E.");
  if (!parser.done) throw new PatternError("A ) closes nothing.");
  const { lastGroup, groupBodies, groupNames, readsGroups } = parser;
  return { root, groupCount: lastGroup, groupBodies, groupNames, readsGroups };
}
