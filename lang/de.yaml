# German, written by a model. en.yaml explains the format.

date:
  months: "Januar Februar März April Mai Juni Juli August September Oktober November Dezember"
  short_months: "Jan. Feb. März Apr. Mai Juni Juli Aug. Sept. Okt. Nov. Dez."
  first: "1"
  day: "{{.Day}}. {{.Month}} {{.Year}}"
  day_us: "{{.Day}}. {{.Month}} {{.Year}}"
  moment: "{{.Day}}. {{.Month}} {{.Year}}, {{.Time}} Uhr"
  moment_us: "{{.Day}}. {{.Month}} {{.Year}}, {{.Time}} Uhr"
  day_month: "{{.Day}}. {{.Month}}"
  day_month_us: "{{.Day}}. {{.Month}}"

number:
  decimal: ","
  thousand: "1.000"
  percent: "{{.Number}} %"

nav:
  skip: "Zum Inhalt springen"
  label: "Hauptmenü"
  latest: "Neues"
  browse: "Stöbern"
  about: "Über uns"
  pages: "Seiten"
  previous: "Zurück"
  next: "Weiter"
  page: "Seite {{.Number}}"

footer:
  visit: "Besuchen Sie uns"
  hours: "Öffnungszeiten"
  feed: "Feed abonnieren"

home:
  featured: "Neu auf unserem Büchertisch"
  read: "Alle Bücher ansehen"
  more: "Mehr aus unserer Buchhandlung"
  empty_title: "Die Regale füllen sich"
  empty: "Unsere ersten Empfehlungen sind unterwegs. Schauen Sie bald wieder vorbei."

post:
  by: "Empfohlen von"
  books:
    one: "{{.Count}} Buch"
    other: "{{.Count}} Bücher"
  no_books: "Die Bücher für diesen Beitrag werden noch ausgewählt."
  related: "Das könnte Ihnen auch gefallen"
  tags: "Themen"
  preview: "Dies ist eine Vorschau. Nur wer diesen Link hat, kann sie sehen."
  preview_unsaved: "Dies ist eine Vorschau des Textes im Editor. Er ist nicht gespeichert, und nur Sie sehen ihn."

book:
  recommended: "Warum wir es empfehlen"
  in: "Empfohlen in"
  publisher: "Verlag"
  year: "Jahr"
  isbn: "ISBN"
  untitled: "Titelangaben folgen"

offer:
  checked: "Stand: {{.When}}"
  ask: "Preis und Verfügbarkeit auf Anfrage"
  buy: "Online kaufen"
  reserve: "Reservieren"
  order: "Bestellen"
  updated: "{{.Title}} jetzt: {{.Offer}}."

stock:
  counted:
    one: "{{.Count}} Exemplar vorrätig"
    other: "{{.Count}} Exemplare vorrätig"
  in_stock: "Vorrätig"
  on_order: "Auf Bestellung"
  sold_out: "Nicht vorrätig"
  unknown: "Verfügbarkeit auf Anfrage"

shelf:
  tag: "Thema"
  bookseller: "Die Empfehlungen von"
  author: "Wir empfehlen Bücher von"
  booksellers: "Unser Team"

search:
  title: "Suchen"
  label: "In unseren Empfehlungen suchen"
  hint: "Titel, Autor oder ISBN"
  books: "Bücher"
  posts: "Beiträge"
  nothing: "Zu „{{.Query}}“ haben wir nichts gefunden. Versuchen Sie es mit weniger Wörtern, oder fragen Sie uns im Laden."
  too_long: "Eine Suche darf höchstens {{.Limit}} Zeichen lang sein."

reserve:
  title: "Reservieren und abholen"
  intro: "Wir legen es für Sie zurück. Sie brauchen kein Konto und zahlen bei der Abholung."
  order_intro: "Wir haben es gerade nicht vorrätig, bestellen es aber gern für Sie. Sie zahlen bei der Abholung."
  just_sold: "Wir haben eben nachgesehen: Es ist kein Exemplar mehr da. Sollen wir es für Sie bestellen?"
  name: "Ihr Name"
  contact: "E-Mail-Adresse oder Telefonnummer"
  privacy:
    one: "Wir verwenden diese Angaben nur für diese Reservierung und löschen sie {{.Count}} Tag nach deren Abschluss."
    other: "Wir verwenden diese Angaben nur für diese Reservierung und löschen sie {{.Count}} Tage nach deren Abschluss."
  submit: "Dieses Buch reservieren"
  submit_order: "Für mich bestellen"
  bad_name: "Bitte geben Sie Ihren Namen an, mit höchstens {{.Limit}} Zeichen."
  bad_contact: "Bitte geben Sie eine E-Mail-Adresse oder eine Telefonnummer an, damit wir Sie erreichen können."
  too_many: "Das waren viele Anfragen in kurzer Zeit. Bitte versuchen Sie es später noch einmal, oder rufen Sie uns an."
  failed: "Ihre Anfrage konnte gerade nicht gespeichert werden. Bitte senden Sie sie gleich noch einmal."

status:
  title: "Ihre Reservierung"
  shelf: "Wir haben ein Exemplar und legen es zurück. Wir melden uns, sobald es abholbereit ist."
  order: "Wir bestellen es und melden uns, sobald es abholbereit ist."
  confirm: "Wir konnten den Bestand gerade nicht prüfen. Wir sehen nach und melden uns bei Ihnen."
  ready: "Ihr Buch liegt zur Abholung bereit."
  collected: "Sie haben dieses Buch abgeholt. Viel Freude beim Lesen!"
  cancelled: "Diese Reservierung ist storniert."
  book: "Buch"
  number: "Nummer"
  asked: "Angefragt am"
  price: "Angezeigter Preis"
  new_price: "Preis bei unserer Prüfung"
  keep: "Bewahren Sie die Adresse dieser Seite auf: Sie ist privat und zeigt den Stand Ihrer Reservierung."
  cancel: "Reservierung stornieren"

mail:
  ready_subject: "Ihr Buch liegt bereit: {{.Shop}}"
  ready_body: "Guten Tag,\n\n„{{.Title}}“ liegt für Sie zur Abholung bereit.\n\nHier können Sie Ihre Reservierung ansehen oder stornieren:\n{{.Link}}"

error:
  not_found_title: "Nicht in unseren Regalen"
  not_found: "Unter dieser Adresse gibt es keine Seite. Vielleicht ist sie umgezogen."
  refused_title: "Das hat nicht geklappt"
  refused: "Die Anfrage konnte nicht angenommen werden. Gehen Sie zurück und versuchen Sie es von unserer Seite aus noch einmal."
  too_large: "Das ist mehr, als diese Seite annimmt."
  broken_title: "Etwas ist schiefgegangen"
  broken: "Der Fehler liegt bei uns. Bitte versuchen Sie es gleich noch einmal."
  home: "Zurück zur Startseite"

field:
  title: "Der Titel"
  slug: "Die Adresse"
  intro: "Die Einleitung"
  byline: "Der Name"
  tag: "Ein Thema"
  note: "Die Empfehlung zu {{.ISBN}}"

invalid:
  too_long: "{{.Field}} hat {{.Length}} Zeichen; erlaubt sind {{.Limit}}."
  no_post_title: "Geben Sie dem Beitrag einen Titel."
  too_many_tags: "Es sind {{.Number}} Themen; erlaubt sind {{.Limit}}."
  empty_tag: "Das Thema „{{.Tag}}“ braucht einen Buchstaben oder eine Ziffer."
  too_many_books: "Der Beitrag hat {{.Number}} Bücher; erlaubt sind {{.Limit}}."

duration:
  day:
    one: "{{.Count}} Tag"
    other: "{{.Count}} Tage"
  hour:
    one: "{{.Count}} Stunde"
    other: "{{.Count}} Stunden"
  minute:
    one: "{{.Count}} Minute"
    other: "{{.Count}} Minuten"
  second:
    one: "{{.Count}} Sekunde"
    other: "{{.Count}} Sekunden"
  millisecond:
    one: "{{.Count}} Millisekunde"
    other: "{{.Count}} Millisekunden"
