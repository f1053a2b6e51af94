// Word classes that a few thousand training edits are too few to teach. All are English.

function words(list: string): Set<string> {
  return new Set(list.trim().split(/\s+/));
}

/** Abuse in any context. Words that are innocent in some language or trade are left to the model. */
export const OBSCENE =
  /^(?:(?:mother|mutha)?f+u+c+k+(?:s|ed|ers?|ing?|face|head|you|off|u)?|(?:bull|dip)?sh[i1]t+(?:s|y|head|hole|face)?|cunts?|(?:ass|arse)holes?|dumbass|f[cu]king?|b[i1]tch(?:es)?|faggots?|niggers?|niggas?|dickheads?|cocksuckers?|wankers?|twats?|whores?|blowjobs?)$/;

export const CRUDE = words(`
  anal anus arse ass asses balls ballsack bastard boner boob boobies boobs bum butt butthole butts
  cock cocks crap crappy cum damn dick dicks dildo douche douchebag fag fags fart farted farting
  farts gay gays gey ghey homo horny jizz lesbian masturbate naked nipples nuts pedo pee penis
  penises pimp piss poo poop pooped poopy porn porno prick pussy queer rape raped retard retarded
  semen sex sexy slut sluts sperm testicles tits titties turd vagina wank weed wiener willy`);

export const INSULTING = words(`
  annoying bad boring chubby creep dork dumb evil fake fat fatty freak geek gross hairy hate hated
  hates hobo horrible idiot idiots jerk lame liar lies loser losers moron morons nasty nerd nerds
  noob noobs rubbish scum smell smells smelly stink stinks stinky stupid suck sucked sucker sucks
  sux terrible ugly weird weirdo worst`);

export const GUSHING = words(`
  amazing awesome awsome beast beautiful best cool coolest cute epic fantastic favorite favourite
  funny god gorgeous greatest handsome hot hottest legend love loved loves luv nice owns pwns rocks
  rox rules rulez sexiest super sweet totally`);

export const CHATTY = words(`
  aint alot bla blah bro btw bye cant coz cuz da dat didnt dont dude gonna gotta guy guys ha haha
  hahaha hehe hello hey hi hola homie im jk kinda lmao lmfao lol lolol lolz nah oh ok okay omg plz
  ppl rofl sup tha thats u ur wanna wat whats woo wow wtf wuz xd ya yall yay yea yeah yo youre`);

export const PERSONAL = words("i im ive me my myself we you your youre yours yourself u ur");

export const SCHOOLYARD = words(`
  aliens ate baby bacon banana bananas boy boyfriend cheese chicken cookies dad dog eat eating eats
  everybody everyone friend friends girl girlfriend girls homework kid kids kill lick licks like
  liked likes mama mom momma moms monkey monkeys mother mum ninja pants pickle pickles pie pizza
  potato really stuff teacher toilet unicorn very wikipedia`);

/** Goods that link spam sells. Stems, since domain names run words together. */
const SPAM_GOODS = new RegExp(
  `viagra \\bcialis\\b levitra tramadol phentermine xanax (?:\\b|diet|cheap)pills\\b (?:online|cheap).?pharmacy casino poker\\b roulette
  jackpot \\bbetting bookmaker payday loans\\b forex porn escorts?\\b camgirl
  dating.?site essay.?writ custom.?essay write.?my.?(?:essay|paper) term.?paper
  replica.?(?:watch|bag|handbag|rolex) weight.?loss male.?enhance backlinks.?cheap seo.?service
  (?:make|earn).?money free.?(?:money|bitcoin|followers|spins) buy.?(?:now|cheap|followers)
  cheap.?(?:watch|flight|shoe|jersey|med|drug) (?:coupon|promo).?code here.to.(?:win|claim)
  guaranteed.(?:returns|profit|income) (?:returns|profits?).guaranteed double.your.(?:money|bitcoin)`
    .split(/\s+/)
    .join("|"),
  "gi",
);

export function spamGoodsIn(text: string): string[] {
  return [...new Set(text.toLowerCase().match(SPAM_GOODS))];
}
