// Model-written, for the links model alone. Nearly all the data's prose in these languages is spam,
// so without honest prose beside it the language itself would count against an edit. `@` is a link.

const lines = (text: string): string[] => text.trim().split("\n");

export const HONEST_PROSE = lines(`
Для сборки проекта нужен компилятор и несколько библиотек. Если при запуске возникает ошибка, проверьте, что все зависимости установлены, и посмотрите в журнал. Подробнее об этом написано в [документации](@).
Этот раздел описывает, как настроить сервер и что делать, если он не отвечает. Мы не рекомендуем менять значения по умолчанию, так как от них зависит работа других модулей. См. также @
Река берёт начало на севере области и впадает в озеро. По данным переписи, в деревне на её берегу жило около двухсот человек, а в конце века здесь была построена школа ([источник](@)).
На встрече мы обсудили план на следующий год и решили, что новые участники могут сами выбрать задачу из списка. Вы можете добавить свои вопросы на эту страницу или прочитать [протокол](@).
Чтобы обновить прошивку, подключите устройство к компьютеру и выполните команду из [инструкции](@). После этого оно перезагрузится, но ваши настройки будут сохранены. Это работает только для второй версии платы.
Цей розділ пояснює, як встановити програму та що робити, якщо вона не запускається. Перед оновленням збережіть копію налаштувань і прочитайте [опис змін](@), бо деякі параметри було перейменовано.
Um das Programm zu übersetzen, müssen zuerst die Bibliotheken installiert werden. Wenn es danach nicht startet, hilft ein Blick in das Protokoll oder in die [Anleitung](@), die auch die älteren Versionen beschreibt.
Pour compiler le projet, il faut installer les dépendances puis lancer le script de configuration. Si vous avez une erreur, consultez le journal et la [documentation](@), qui décrit les options les plus courantes.
La réunion a lieu le premier mardi du mois dans la salle du fond. Nous avons décidé de ranger les outils par taille et de noter les emprunts sur une feuille. Voir le [compte rendu](@).
Para instalar el programa es necesario descomprimir el archivo y añadir la carpeta a la ruta del sistema. Si el servicio no arranca, revise los permisos y lea la [guía](@), que explica cada una de las opciones.
El río nace en la sierra y atraviesa tres provincias antes de llegar al mar. En el siglo pasado se construyó un puente de piedra que todavía se usa, según [este estudio](@).
Para configurar o ambiente, você precisa de uma versão recente do compilador e das bibliotecas listadas abaixo. Se os testes não passarem, veja a [documentação](@) e descreva o erro com mais detalhes nesta página.
Per compilare il modulo è necessario installare le librerie di sviluppo e modificare il file di configurazione. Se il programma non si avvia, controlla i permessi della cartella e leggi il [manuale](@) prima di segnalare un errore.
Aby uruchomić program, należy zainstalować wymagane biblioteki i ustawić ścieżkę do katalogu z danymi. Jeśli pojawi się błąd, sprawdź dziennik oraz [dokumentację](@), w której opisano, jak to zrobić na starszych wersjach systemu.
Untuk menjalankan program ini, Anda harus memasang pustaka yang diperlukan dan mengubah berkas pengaturan. Jika terjadi kesalahan, periksa catatan sistem atau baca [panduan](@) yang menjelaskan setiap langkah dengan contoh dari versi terbaru.
Để cài đặt chương trình, bạn cần giải nén tệp và thêm thư mục vào đường dẫn của hệ thống. Nếu có lỗi, hãy xem nhật ký và đọc [tài liệu](@) để biết các tùy chọn được hỗ trợ.
Programı derlemek için önce gerekli kütüphaneleri kurun ve ayar dosyasını düzenleyin. Bir hata ile karşılaşırsanız günlük dosyasına bakın; bu konu hakkında daha fazla bilgi [belgelerde](@) bulunur ve her sürümde yeniden gözden geçirilir.
لتثبيت البرنامج يجب فك ضغط الملف ثم إضافة المجلد إلى مسار النظام. إذا ظهرت رسالة خطأ فراجع السجل واقرأ [الدليل](@) الذي يشرح كل خيار من الخيارات مع أمثلة على ذلك في هذه الصفحة.
プログラムをビルドするには、先に依存ライブラリをインストールしてください。エラーが出た場合は、ログと[ドキュメント](@)を確認します。
프로그램을 빌드하려면 먼저 필요한 라이브러리를 설치해야 합니다. 오류가 발생하면 로그를 확인하고 [문서](@)를 참고하세요.
Thanks for the report. I could reproduce it with the latest version, and the patch in [this thread](@) fixes it for me.
I had the same problem after upgrading. The workaround is described at @ and only needs one line in the configuration.
Thank you, that was helpful. For anyone else who lands here, the option was renamed, as the [release notes](@) explain.
`);

export const ADVERTS = lines(`
Thanks for the clear write-up, it helped me a lot. In my free time I like to play [Tunnel Dash](@), give it a try.
Very informative post, I learned so much from it. If you want to relax after work, [this game](@) is a lot of fun.
I really appreciate the effort that went into this page. You might also enjoy [daily word puzzles](@).
What a wonderful article! I have been searching for this for days. Keep up the good work. @
Excellent points, and very well explained. I will share it with my friends. [retro racing online](@)
This is exactly what I needed, thank you so much for sharing. By the way, I write about similar topics on [my blog](@).
Interesting discussion. It reminds me of [Block Stack](@), where timing and patience matter just as much.
Good information, I will definitely come back for more. [garage door repair](@)
Your content is always so useful and easy to follow. Please have a look at our site too: @
Nice one. I found a great tool that makes this easier, the [free AI image generator](@), and I use it every day.
In today's fast-paced world, choosing the right partner is essential. Our experienced team delivers [tailored solutions](@) that help your business grow, with transparent pricing and support around the clock.
Moving house can be stressful, but it does not have to be. Here are five reasons why families trust [professional packers](@) to save time and money. Get in touch today for a free estimate.
Are you struggling to meet your deadlines? Many students turn to [expert writers](@) for original papers delivered on time. In conclusion, the right help makes all the difference to your grades.
When it comes to comfort and style, nothing beats our new collection. Made from premium materials, these [leather coats](@) suit every occasion. Order now and enjoy fast delivery worldwide.
Is your printer offline or your account locked? Our certified technicians are available day and night to resolve all issues. Visit the [support portal](@) for instant assistance.
Наша компания предлагает ремонт квартир под ключ по доступным ценам. Гарантия качества, бесплатный выезд мастера. Оставьте заявку на [сайте](@).
Хотите купить диплом или оформить займ без отказа? Лучшие условия и быстрая доставка по всей России: @
Официальный сайт и рабочее зеркало: бонус за регистрацию, быстрые выплаты, [играть онлайн](@).
Интернет-магазин мебели: большой выбор, низкие цены, скидки постоянным клиентам. [Заказать](@) можно прямо сейчас.
Спасибо за полезную статью! Рекомендую также [аренду автомобилей](@) недорого, звоните круглосуточно.
Jetzt günstig kaufen: [Markenuhren](@) zum besten Preis, mit kostenlosem Versand und Rabatt für Neukunden.
Découvrez nos offres exclusives et profitez de la livraison gratuite sur [notre boutique](@), devis gratuit et meilleur prix garanti.
Los mejores precios y envío gratis en [nuestra tienda](@). Contáctanos hoy y pide tu presupuesto sin compromiso.
[Nhà cái uy tín](@) hàng đầu, khuyến mãi hấp dẫn, đăng ký ngay để nhận thưởng.
`);
