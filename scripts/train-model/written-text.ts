// Written and labelled by a language model for this project. The public data has almost no good
// anonymous edits of a small wiki, no other languages, and no spam newer than its sources.

function lines(text: string): string[] {
  return text
    .trim()
    .split("\n")
    .map((line) => line.replaceAll("\\n", "\n"));
}

export const ORDINARY = lines(String.raw`
The library opens at nine on weekdays.
You can also pass the option on the command line.
Restart the server after you change this file.
We meet on the first Tuesday of each month.
This was fixed in version 2.4.
Thanks to everyone who came along on Saturday!
Welcome to our wiki. Feel free to edit any page.
Bring gloves, water and a hat.
Tomatoes like full sun and regular watering.
Bake for 25 minutes, until the cheese is golden.
I tried this on Debian 12 and it works.
The bus stops outside the school every twenty minutes.
Dogs must be kept on a lead near the sheep.
If the build fails, delete the cache and try again.
NOTE: back up your data first.
TODO: describe the error codes
Work in progress.
More to follow.
A first draft.
A second paragraph.
Some notes.
Updated text.
Another line
New content here
This page is a stub.
This is an example page.
Hello, and welcome.
Hello from the garden club
Hi all, the minutes are now online.
Hello everyone!
Hello there
Well done to the whole team!
Good luck, and have fun!
We had a great day out, thanks for organising it.
Enjoy, and let us know what you think!
Added by a visitor.
Revision 3
Step two
## Troubleshooting
## FAQ\n\nAsk your questions here.
- eggs\n- flour\n- milk
- [ ] book the hall\n- [x] print the posters
| Day | Time |\n|---|---|\n| Monday | 18:00 |
See also [[Getting started]].
![The garden in May](/files/garden.jpg)
Call the office on 020 7946 0123 to book a room.
Kill the process if it hangs, then check the log for a fatal error.
The best time to prune is late winter.
Children love the pond, so please keep the gate shut.
She was born in Leeds in 1952 and studied chemistry.
The boss drops a rare sword when defeated.
Tickets cost £5, and under-12s go free.
Hedgehogs eat beetles, worms and caterpillars.
Don't forget to save your work.
It's fine to leave this empty.
Lorem ipsum dolor sit amet, consectetur adipiscing elit.
The quick brown fox jumps over the lazy dog.
Die Werkstatt ist donnerstags ab 18 Uhr geöffnet.
Das Brett ist zwei Zentimeter dick, also war es zu schwer.
Le marché a lieu tous les samedis, malgré un léger retard.
La reunión se celebra el primer lunes de cada mes.
A biblioteca fecha mais cedo aos sábados.
Il treno parte ogni ora dalla stazione centrale.
De vergadering begint om acht uur, hoe dan ook.
Mötet tar slut klockan nio, så håll god fart.
Skolen tilbyder flere fag om aftenen.
Spotkanie odbędzie się w przyszły czwartek.
Iată cum se instalează programul.
Kokous pidetään ensi viikolla kirjastossa.
Toplantı her ayın ilk pazartesi günü yapılır.
Thư viện mở cửa lúc tám giờ sáng.
Perpustakaan buka setiap hari kecuali Minggu.
Библиотека работает с девяти до шести.
Η συνάντηση γίνεται κάθε Τρίτη.
تفتح المكتبة أبوابها في التاسعة صباحاً.
הספרייה פתוחה בכל יום.
पुस्तकालय सुबह नौ बजे खुलता है।
图书馆每天早上九点开门。
設定を変更したら再起動してください。
도서관은 오전 아홉 시에 문을 엽니다.
ห้องสมุดเปิดเวลาเก้าโมงเช้า
`);

/** `@` stands for a link. */
export const LINK_SENTENCES = lines(`
See @ for details.
- @
More about this can be found at @.
Source: @
The figures come from @.
@ explains this well.
Further reading: @
* @ - an introduction
It is built with @.
Siehe auch @.
@
`);

export const LINK_LABELS = lines(`
the documentation
this article
the official site
project homepage
a tutorial
the specification
reference
the report
release notes
here
user guide
their website
`);

export const VANDALISM = lines(String.raw`
this wiki sucks and so do you
LOL U ALL ARE LOSERS
kevin smells like poop hahaha
HACKED BY DARKLORD99!!!!!!
nobody reads this garbage you idiots
ur mom is so fat lmao
i like big butts
whoever wrote this is a stupid moron
blah blah blah blah blah blah
jake was here!!! jake is awesome!!!
aaaaaaaaaaaaaaaaaaaaaaaaahhhhhhhh
sdkjfh skdjfh ksjdhf kjsdhf
penis penis penis penis
go kill yourself noob
THIS PAGE IS CRAP
EVERYONE HERE SUCKS
boobs
vagina lol
mr jones is a fat ugly pig
the admins are morons
get pwned noobs!!!
this is all lies, what a load of rubbish
sarah stinks
eat my poop
i hate this stupid website
lololol trololol
BUY NOW!!! LIMITED OFFER!!! 100% GUARANTEED!!!
Call +1-800-555-0142 toll free helpline number for printer support phone number 1-800-555-0142
Airline booking helpline ☎ +1 (888) 555-0177 ☎ call now for cheap flights
Earn money fast from home, WhatsApp +1 555 010 9999, guaranteed profit
buy cheap viagra cialis online no prescription
best online casino bonus free spins jackpot
`);

/** `@` stands for a URL. */
export const SPAM = lines(`
Get the [best deals on designer bags](@) today, free shipping!
[Online casino](@) with a huge welcome bonus
Need cash? Apply for [instant loans](@) now.
Great article, thanks for sharing! Visit [my website](@) for cheap insurance.
<a href="@">cheap sunglasses outlet</a>
Double your bitcoin in 24 hours, guaranteed: @
[Buy followers](@) at the lowest price
Hot singles in your area, click here @
We offer affordable [SEO services](@) for your business.
[situs slot gacor](@) terpercaya
CLICK HERE to win a free iPhone!!! @
Order [diet pills](@) online, 70% discount
Best [plumber in Dallas](@), call today for a free quote
[Watch free movies online](@)
Hire a professional [assignment help](@) service.
`);
