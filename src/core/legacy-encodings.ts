/** What text looks like in each encoding that came before UTF-8 and is still met. */

export interface LegacyEncoding {
  /** For people, and also a label that TextDecoder accepts. */
  name: string;
  script: "latin" | "alphabet" | "double-byte";
  /** The characters outside ASCII that one language uses most, in lower case. */
  frequent: string;
  /** The first bytes of the double-byte characters in everyday use, as ranges. */
  everyday?: [number, number][];
  /** How much less likely than Windows-1252 the encoding is taken to be, in bits. */
  rarity: number;
}

const KANA = "のにはをたがでてとしれさいるかなすまこもっりらくうんあきーンスルトイクリラッ";
const JAPANESE = `${KANA}、。日本人語大年一中会国者出行事見時`;
const RUSSIAN = "оеаинтсрвлкм";

function latin(name: string, rarity: number, languages: string[]): LegacyEncoding[] {
  return languages.map((frequent) => ({ name, script: "latin", frequent, rarity }));
}

export const LEGACY_ENCODINGS: LegacyEncoding[] = [
  ...latin("Windows-1252", 0, ["éèàêçôùîâûëïœ", "äöüß", "áéíóúñ", "ãçáéíóõêúâôà", "àèéìòù"]),
  ...latin("Windows-1252", 0, ["åäöæøé", "áðéíóúýþæö"]),
  ...latin("Windows-1250", 5, ["ąćęłńóśźż", "áčďéěíňřšťúůýžľô", "áéíóöőúüű", "ăâîşţ", "čćđšž"]),
  ...latin("ISO-8859-2", 7, ["ąćęłńóśźż", "áčďéěíňřšťúůýžľô"]),
  ...latin("Windows-1254", 5, ["çğıöşüİ"]),
  ...latin("Windows-1257", 8, ["ąčęėįšųūž", "āčēģīķļņšūž"]),
  { name: "Windows-1251", script: "alphabet", frequent: `${RUSSIAN}і`, rarity: 2 },
  { name: "KOI8-R", script: "alphabet", frequent: RUSSIAN, rarity: 7 },
  { name: "IBM866", script: "alphabet", frequent: RUSSIAN, rarity: 9 },
  { name: "Windows-1253", script: "alphabet", frequent: "αοιετσνηυρπκς", rarity: 7 },
  { name: "Windows-1255", script: "alphabet", frequent: "יוהלארתבמשנ", rarity: 8 },
  { name: "Windows-1256", script: "alphabet", frequent: "اليمونرتبةعد", rarity: 7 },
  { name: "Windows-874", script: "alphabet", frequent: "านรอกเงมยลวัี่้ิ", rarity: 9 },
  {
    name: "GBK",
    script: "double-byte",
    frequent:
      "，。、的一是不了在人有我他这个们中来上大为和国地到以说时要就出会可也你对生能而子那得于着下自之年过发后作里用道行所然家种事成方多经么去法学如都同现当没动面起看定天分还进好小部其些主样理心本前开但因只从想实文网",
    everyday: [
      [0xa1, 0xa3],
      [0xb0, 0xd7],
    ],
    rarity: 1,
  },
  {
    name: "Big5",
    script: "double-byte",
    frequent:
      "，。、的一是不了在人有我他這個們中來上大為和國地到以說時要就出會可也你對生能而子那得於著下自之年過發後作裡用道行所然家種事成方多經麼去法學如都同現當沒動面起看定天分還進好小部其些主樣理心本前開但因只從想實文網",
    everyday: [[0xa1, 0xc6]],
    rarity: 5,
  },
  {
    name: "Shift_JIS",
    script: "double-byte",
    frequent: JAPANESE,
    everyday: [
      [0x81, 0x83],
      [0x88, 0x98],
    ],
    rarity: 3,
  },
  {
    name: "EUC-JP",
    script: "double-byte",
    frequent: JAPANESE,
    everyday: [
      [0xa1, 0xa5],
      [0xb0, 0xcf],
    ],
    rarity: 7,
  },
  {
    name: "EUC-KR",
    script: "double-byte",
    frequent:
      "이다는의에을를하고가한지로기서은사도리자어대인시나수으아그적정일있해부전것들제게스구과라상주요보만니면위우국문여합습",
    everyday: [
      [0xa1, 0xa1],
      [0xb0, 0xc8],
    ],
    rarity: 4,
  },
];
