import { subscriberOf } from "../core/address.ts";
import { keyedHash } from "../core/digest.ts";

// The words are in git history and in blocks: changing either list renames every anonymous editor.
export const PSEUDONYM_ADJECTIVES = `
  amber autumn azure brave breezy bright brisk calm cedar cheery clever cloudy cobalt copper coral
  cosy crimson dapper dawn dewy dusky eager early fleet frosty gentle glad golden hardy hazel humble
  indigo ivory jade jolly keen lilac lively lucky mellow merry misty mossy nimble noble olive patient
  plucky quick quiet rainy russet sandy scarlet silver snowy spring steady summer sunny swift tawny
  violet winter`
  .trim()
  .split(/\s+/);

const CREATURES = `
  avocet badger beaver beetle bittern bunting cricket curlew deer dipper dormouse dove dunlin dunnock
  eagle egret falcon finch firefly fox gannet goldcrest grebe hare hawk hedgehog heron ibis jackdaw
  jay kestrel kite lapwing lark linnet lynx magpie marten merlin moth newt nuthatch osprey otter owl
  petrel pipit plover puffin quail raven robin siskin sparrow starling stoat swallow swan teal tern
  vole wagtail warbler wren`
  .trim()
  .split(/\s+/);

/** Such as `Anon-amber-heron-3f9a2c`: 36 bits of a keyed hash, so the address cannot be guessed from it. */
export async function pseudonymOf(secret: string, address: string): Promise<string> {
  const hash = await keyedHash(secret, `pseudonym:${subscriberOf(address)}`);
  const pick = (words: string[], at: number): string | undefined =>
    words[Number.parseInt(hash.slice(at, at + 2), 16) % words.length];
  return `Anon-${pick(PSEUDONYM_ADJECTIVES, 0)}-${pick(CREATURES, 2)}-${hash.slice(4, 10)}`;
}

export function isPseudonym(name: string): boolean {
  return /^anon-[a-z]+-[a-z]+-[0-9a-f]{6}$/i.test(name);
}

/** A pseudonym as the wiki spells it, whatever case it was typed in. */
export function spellPseudonym(typed: string): string {
  return `A${typed.slice(1).toLowerCase()}`;
}
