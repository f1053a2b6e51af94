// Model-written. The training data has too few kinds of advert to teach these, so it only weighs them.

function anyOf(list: string): RegExp {
  const stems = list.trim().split(/\s+/).join("|").replaceAll("_", " ");
  return new RegExp(`(?<![a-zа-я])(?:${stems})`, "g");
}

// Each entry is the start of a word. An underscore stands for a space.
const KINDS = {
  /** What search spam is about. */
  trades: anyOf(`
    casino gambl betting bets\\b poker slots?\\b jackpot lotter togel judi\\b gacor baccarat sportsbook
    loan mortgage insuranc credit_(?:card|score|repair) debt invest(?:ing|ment|or) forex trading crypto(?:curr|\\b)
    bitcoin lawyer attorney law_firm accountant quickbooks real_estate realtor apartment villa
    pharmac pills?\\b viagra cialis supplement keto\\b cbd\\b gummies vape weight_loss diet skin_?care
    dental dentist clinic surgery therap erectile hair\\b massage salon cosmetic beauty makeup perfume
    escort call_girl dating porn sexy? adult astrolog vashikaran horoscope
    essay dissertation assignment_help homework coursework tuition coaching exam_dumps admission
    plumb roofing locksmith hvac movers pest_control cleaning_serv contractor renovat flooring furnitur
    kitchen mattress carpet towing taxi limo rental airline flights?\\b hotel resort vacation tours?\\b
    holiday_pack visa_(?:appl|serv|cons) wedding jewel fashion cloth dress(?:es)?\\b shoes jacket handbag watches
    seo\\b backlink marketing advertis followers instagram tiktok whatsapp mod_apk apk\\b cracked keygen
    torrent movies ringtone wallpaper unblocked online_gam free_gam gameplay addictive wordle puzzle_gam
    helpline toll.free customer_(?:care|serv|supp) antivirus mcafee norton roku
    wholesale manufacturer supplier coupon voucher shipping
    купи заказ казино ставк займ кредит скидк промокод доставк услуг недорог цен[аыеу] продвижен
    kaufen günstig kredit acheter pas_cher comprar barato apuesta apostas bahis situs terpercaya
    nhà_cái cá_cược dịch_vụ สล็อต บาคาร่า คาสิโน 카지노 토토 바카라 博彩 赌场 代写 代开 发票 微信 贷款 办理 شركة`),
  /** How a seller talks. */
  pitch: anyOf(`
    afford best\\b top.(?:notch|rated|quality) leading premium luxur trusted reliable renowned reputa
    professional expert experienced high.quality unparallel unbeat unmatch exceptional exclusive
    hassle guarantee satisfaction customers? clients\\b business industry budget cheap discount
    price pricing buy(?:ing)?\\b purchas shop sale\\b deals\\b offers?\\b money cash\\b profit earn bonus
    our_(?:team|serv|compan|prod|web|site|expert) we_(?:offer|provide|specia|deliver|are_(?:a|the|one))
    contact_us call_(?:us|now) visit_(?:us|our|my) click_here look_no_further looking_for whether_you
    your_(?:needs|business|home|life|dream) years_of_exp wide_(?:range|variety) tailored seamless
    stunning perfect ultimate exciting thrill enjoy discover boost journey benefits lifestyle health`),
  /** Praise that fits any page, which is how a spammer's comment gets kept. */
  flattery: anyOf(`
    thanks?_(?:you_)?(?:so_much_|a_lot_|very_much_)?for_(?:shar|post|writ|provid|th(?:is|e|ese|at)\\b|your|such)
    (?:great|nice|good|awesome|amazing|excellent|wonderful|informative|interesting|helpful|useful|fantastic)_(?:post|article|blog|info|content|read\\b|site|website|write|piece|work|job|stuff)
    (?:your|this|my)_(?:blog|post|article|web_?site|web_?page|weblog|content|homepage)
    keep_(?:it_up|up_the|posting|sharing|writing) bookmark appreciate well.written informative
    i_(?:really_|also_|often_|just_)?(?:love|like|enjoy|admire|recommend|found|was_looking|play|stumbled|am_(?:glad|happy|impressed))
    (?:free|spare)_time (?:need|take|want)_a_break relax unwind check_(?:it_)?out`),
};

export type AdvertKind = keyof typeof KINDS;

/** The distinct words and phrases of one kind in lower-case text. */
export function advertWords(kind: AdvertKind, text: string): string[] {
  return [...new Set(text.match(KINDS[kind]))];
}
