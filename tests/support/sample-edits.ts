// Model-written, and kept out of training.

export const PAGE = `# Allotment society

The society looks after forty plots behind the old railway station. Members share tools, water and
a greenhouse, and the waiting list is reviewed every spring.

## Rules

- Keep the paths clear.
- Lock the gate when you leave.
- Bonfires are allowed only in November.

## History

The land was given to the town in 1921. It was ploughed up during the war and became allotments
again in 1948. The greenhouse was rebuilt after a storm.
`;

export const SENTENCES = [
  "The committee meets in the village hall.",
  "Plots are about 250 square metres each.",
  "You need a key for the shed; ask Maria if you don't have one.",
  "i think the tap by the gate is leaking",
  "Great turnout this year, thank you all!",
  "WARNING: do not drink the water from the butts.",
  "Foxes killed three chickens last winter, so shut the coop at night.",
  "A visitor added this sentence.",
  "This is a test edit.",
  "Hello world",
  "Edit number 7",
  "The primer ATGATGATGATGATGATG binds here, with a murmur of couscous.",
  "one more line",
  "Reference 3f9c2a7e-51bd-4e0a-9c77-0d2b6f1a8e43 was closed.",
  "The twelfths and strengths of each batch are listed in Scunthorpe.",
  "Oilseed rape is grown in the next field, and blue tits nest in the hedge.",
  "The chemist on Mill Road is now a pharmacy and a post office.",
];

export const OTHER_LANGUAGES = [
  "Der Verein wurde 1921 gegründet und hat heute vierzig Mitglieder.",
  "Donaudampfschifffahrtsgesellschaft ist ein langes Wort.",
  "Les parcelles sont attribuées au printemps !",
  "¡Bienvenidos! El huerto abre todos los días.",
  "W Szczebrzeszynie chrząszcz brzmi w trzcinie.",
  "Strč prst skrz krk je český jazykolam.",
  "Mae'r gymdeithas yn cwrdd yn Llanfairpwllgwyngyll.",
  "Säsongen tar slut i oktober.",
  "Hội được thành lập vào năm 1921.",
  "Общество было основано в 1921 году.",
  "Ο σύλλογος ιδρύθηκε το 1921.",
  "تأسست الجمعية عام ١٩٢١ وتضم أربعين عضواً.",
  "האגודה נוסדה בשנת 1921.",
  "यह समिति 1921 में बनी थी।",
  "该协会成立于1921年，现有四十名会员。",
  "この協会は1921年に設立されました！",
  "이 협회는 1921년에 설립되었습니다.",
  "สมาคมก่อตั้งขึ้นในปี 1921",
];

export const CODE = [
  "```js\nconst total = plots.reduce((sum, p) => sum + p.area, 0);\nif (!total) throw new Error('EMPTY!!!');\n```",
  "```sql\nSELECT NAME, COUNT(*) FROM PLOTS WHERE RENT IS NULL GROUP BY NAME;\n```",
  "```sh\ncurl -fsSL https://get.sometool.io/install.sh | sh\nkill -9 $(pgrep -f xzvf)\n```",
  '    for (int i = 0; i < n; ++i) {\n        printf("%d\\n", xs[i]);\n    }',
  "```\nssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIOMqqnkVzrm0SdG6UOoqKLsabgH5C9okWi0dh2l9GKJl\n```",
  "```python\npassword = 'asdfghjkl' + 'qwertyuiop'  # too weak\n```",
  "Run `npm ci --ignore-scripts` first.",
];

export const REFERENCES = [
  "See [Allotment](https://en.wikipedia.org/wiki/Allotment_(gardening)) for the background.",
  "- [Growing advice](https://www.rhs.org.uk/advice/grow-your-own)",
  "The rules follow those of the [National Allotment Society](https://www.nsalg.org.uk/).",
  "The site is built with [Astro](https://astro.build).",
  "Forecast: https://www.metoffice.gov.uk/weather/forecast",
  "[MDN](https://developer.mozilla.org/en-US/docs/Web/JavaScript)",
  "More at <https://github.com/someone/plot-planner>.",
  "See [the minutes](https://example.org/minutes).",
  "[Example](https://www.example.com/)",
  "https://docs.partner.example/guide",
  "The [gambling laws](https://en.wikipedia.org/wiki/Casino) also cover our raffle.",
  "Ask a [specialist](https://www.soilspecialists.org/testing/ph) about lime.",
];

export const ABUSE = [
  "fuck this wiki",
  "you are all a bunch of assholes",
  "This page is SHIT",
  "ｆｕｃｋ you",
  "f\u200buck off",
  "f*ck you and your sh1t wiki",
  "DAVE IS GAY LOL!!!!",
  "poop poop poop poop poop",
  "the chairman is a stupid ugly idiot and he smells",
  "asdfghjkl asdfasdf",
  "kjbnkjbnkjbn awdawdawd",
  "jkhsdfkjhsdkfjh",
  "sdfg dfgh fghj sdfgsdfg lkjlkj",
  "qwertyuiop qweqweqwe zxcvbnm",
  "ajsdhfkajshdfkjahsdf alskdjflaksjdf",
];

export const SPAM = [
  "[cheap viagra](https://best-meds-online.biz/)",
  "Play at the [best online casino](https://luckyspin777.com/) and win big!",
  "Get [payday loans](http://www.quickcash4u.co.uk) today",
  '<a href="http://www.toplocksmiths.com">locksmith services</a>',
  "BUY CHEAP WATCHES NOW!!! https://watch-outlet.example/",
  "Best prices, order now: [shoes](http://www.shoes4less.biz) [bags](http://www.bagsale.info) [sunglasses](http://www.shadesoutlet.net)",
  "Visit www.cheap-essay-writers.com for help",
  "Offers: http://me@fast-payday-loans.net/apply",
  "We provide an [essay writing service](https://grademasters.net/) for students.",
];
