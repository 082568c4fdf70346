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
  new_subject: "Neue Reservierung Nr. {{.Number}}"
  new_body: "Jemand möchte „{{.Title}}“ (ISBN {{.ISBN}}) reservieren.\n\n{{.Link}}"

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
  blurb: "Die Beschreibung"
  author: "Ein Name"
  name: "Der Name"

invalid:
  too_long: "{{.Field}} hat {{.Length}} Zeichen; erlaubt sind {{.Limit}}."
  no_post_title: "Geben Sie dem Beitrag einen Titel."
  too_many_tags: "Es sind {{.Number}} Themen; erlaubt sind {{.Limit}}."
  empty_tag: "Das Thema „{{.Tag}}“ braucht einen Buchstaben oder eine Ziffer."
  too_many_books: "Der Beitrag hat {{.Number}} Bücher; erlaubt sind {{.Limit}}."
  value: "Dieser Wert ist nicht lesbar."
  no_book_title: "Geben Sie den Titel des Buchs an."
  too_many_authors: "Es sind {{.Number}} Autoren; erlaubt sind {{.Limit}}."
  isbn: "Das ist keine ISBN: {{.Reason}}."
  isbn_taken: "Diese ISBN gibt es schon, als „{{.Title}}“. Korrigieren Sie das Buch auf seiner eigenen Seite."
  picture_gone: "Das Bild wurde nie gespeichert und ist inzwischen gelöscht. Wählen Sie es erneut aus, oder fahren Sie ohne Bild fort."
  email: "„{{.Email}}“ ist keine E-Mail-Adresse."
  role: "Wählen Sie Redaktion oder Verwaltung."
  password: "Ein Passwort braucht {{.Least}} bis {{.Limit}} Zeichen."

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

admin:
  menu: "Verwaltung"
  today: "Heute"
  posts: "Beiträge"
  books: "Bücher"
  reservations: "Reservierungen"
  freshness: "Aktualität"
  staff: "Team"
  account: "Konto"
  sign_out: "Abmelden"
  not_saved: "Noch ist nichts gespeichert, und nichts ist verloren."
  sure: "Ja, ich bin sicher"
  save: "Speichern"
  all: "Alle"
  status: "Status"
  filter: "Filter"
  title: "Titel"
  indeed: "Ja"
  write: "Beitrag schreiben"
  email: "E-Mail-Adresse"
  stock_unknown: "Bestand unbekannt"
  action_on: "{{.Action}}: {{.Title}}"

ago:
  never: "nie"
  now: "gerade eben"
  minutes:
    one: "vor {{.Count}} Minute"
    other: "vor {{.Count}} Minuten"
  hours:
    one: "vor {{.Count}} Stunde"
    other: "vor {{.Count}} Stunden"
  days:
    one: "vor {{.Count}} Tag"
    other: "vor {{.Count}} Tagen"

done:
  saved: "Gespeichert."
  saved-draft: "Als Entwurf gespeichert. Besucher sehen ihn nicht."
  saved-published: "Gespeichert. Der Beitrag ist veröffentlicht."
  saved-scheduled: "Gespeichert. Der Beitrag erscheint zur gewählten Zeit."
  saved-trash: "Gespeichert. Der Beitrag liegt weiter im Papierkorb."
  trashed: "Der Beitrag liegt im Papierkorb. Hier können Sie ihn wiederherstellen."
  restored: "Der Beitrag ist wiederhergestellt."
  deleted: "Der Beitrag ist gelöscht."
  revision: "Die frühere Fassung ist wiederhergestellt."
  refreshed: "Der Lieferant hat geantwortet; die Angaben sind aktuell."
  vanished-confirmed: "Die Preise sind entfernt. Ein Buch bekommt seinen Preis zurück, sobald der Lieferant es wieder führt."
  new: "Die Reservierung ist wieder offen."
  ready: "Als abholbereit markiert."
  collected: "Als abgeholt markiert."
  cancelled: "Die Reservierung ist storniert."
  password: "Ihr Passwort ist geändert, und Ihre anderen Browser sind abgemeldet."
  staff-added: "Das Konto ist eingerichtet. Geben Sie das Passwort persönlich weiter."
  staff-removed: "Das Konto ist gelöscht."
  signed-out: "Sie sind abgemeldet."

warning:
  saved-unscheduled: "Als Entwurf gespeichert. Tag und Uhrzeit gelten erst, wenn Sie auf Planen klicken."
  refreshing: "Der Lieferant ist langsam. Die neuen Preise erscheinen, sobald er antwortet."
  refresh-failed: "Der Lieferant hat keine brauchbare Antwort gegeben; die bisherigen Preise bleiben."
  refresh-vanished: "Der Lieferant führt ein Buch nicht mehr. Der letzte bekannte Preis bleibt, bis er das bestätigt."
  no-supplier: "Die Preise lassen sich nicht prüfen: Es ist kein Lieferant eingerichtet."
  overtaken: "Jemand hat diesen Beitrag eben gespeichert, daher wurde nichts wiederhergestellt. Sehen Sie sich zuerst diese Fassung an."
  already-closed: "Diese Reservierung wurde eben abgeschlossen, vom Kunden oder von jemandem im Team."

login:
  sign_in: "Anmelden"
  password: "Passwort"
  carried: "Sie wurden abgemeldet, aber Ihr Text ist noch da. Melden Sie sich an, um weiterzumachen. Eine Datei oder ein Passwort müssen Sie erneut angeben."
  forgotten: "Passwort vergessen? Jemand aus der Verwaltung kann Ihnen ein neues geben."
  wrong: "E-Mail-Adresse und Passwort passen nicht zusammen."
  too_many:
    one: "Zu viele Versuche. Versuchen Sie es in {{.Count}} Minute wieder."
    other: "Zu viele Versuche. Versuchen Sie es in {{.Count}} Minuten wieder."
  no_database: "Die Datenbank antwortet nicht. Versuchen Sie es gleich noch einmal."
  held: "Bei uns ist etwas schiefgegangen. Alles, was Sie eingegeben haben, steckt in dieser Seite: Lassen Sie sie offen, und versuchen Sie es gleich noch einmal."
  try_again: "Erneut versuchen"

today:
  attention: "Zu erledigen"
  nothing: "Gar nichts. Ein guter Moment für eine Empfehlung."
  recent: "Zuletzt bearbeitet"
  no_posts: "Noch keine Beiträge."
  reservations:
    one: "{{.Count}} neue Reservierung"
    other: "{{.Count}} neue Reservierungen"
  reservations_why: "Kunden warten auf Ihre Nachricht."
  unsent:
    one: "{{.Count}} E-Mail noch nicht versandt"
    other: "{{.Count}} E-Mails noch nicht versandt"
  unsent_why: "Der Mailserver nimmt sie nicht an. Der Versand wird immer wieder versucht."
  last_error: "Letzter Fehler: {{.Reason}}"
  unreached:
    one: "{{.Count}} Kunde per E-Mail nicht erreichbar"
    other: "{{.Count}} Kunden per E-Mail nicht erreichbar"
  unreached_why: "Das Buch liegt bereit. Geben Sie auf anderem Weg Bescheid."
  down: "Der Lieferant antwortet nicht"
  down_why: "Besucher sehen die letzten bekannten Preise mit ihrem Datum."
  vanished:
    one: "Der Lieferant führt {{.Count}} Buch nicht mehr"
    other: "Der Lieferant führt {{.Count}} Bücher nicht mehr"
  vanished_fault: "So viele auf einmal deuten auf eine Störung bei ihm hin; sie behalten ihre Preise und werden automatisch erneut abgefragt."
  vanished_why: "Ein Buch verliert seinen Preis, wenn der Lieferant das in einigen Minuten bestätigt."
  notices: "Die Änderungsmeldungen des Lieferanten sind gestört"
  dismiss: "Warnung ausblenden"
  odd: "Einige Preise haben sich auffällig geändert"
  odd_why: "Fragen Sie beim Lieferanten nach. Besucher sehen den neuen Preis, oder keinen, wenn er 0 ist."
  from_to: "von {{.From}} auf {{.To}}"
  accept: "Diese Preise annehmen"
  rejected: "Eine Änderung der Einstellungen wurde abgelehnt"
  rejected_why: "Die bisherigen Einstellungen gelten weiter."
  untitled:
    one: "{{.Count}} veröffentlichtes Buch ohne Titel"
    other: "{{.Count}} veröffentlichte Bücher ohne Titel"
  untitled_why: "Tragen Sie die Titelangaben von Hand ein."
  failing:
    one: "{{.Count}} Buch konnte nicht geprüft werden"
    other: "{{.Count}} Bücher konnten nicht geprüft werden"
  failing_why: "Der letzte bekannte Preis bleibt, und die Prüfung wird wiederholt."
  sold_out:
    one: "Veröffentlicht; {{.Count}} Buch ist nicht vorrätig."
    other: "Veröffentlicht; {{.Count}} Bücher sind nicht vorrätig."
  more_posts:
    one: "{{.Count}} weiterer Beitrag"
    other: "{{.Count}} weitere Beiträge"
  more_posts_why: "Veröffentlicht, mit einem nicht vorrätigen Buch."

post_status:
  draft: "Entwurf"
  scheduled: "Geplant"
  published: "Veröffentlicht"
  trash: "Papierkorb"

post_list:
  search: "Titel, Name oder Thema"
  sold_out: "Mit fehlenden Büchern"
  empty: "Hier gibt es keine Beiträge."
  restore: "Wiederherstellen"
  saved: "gespeichert {{.Ago}}"
  by: "von"
  appears: "erscheint am {{.When}}"

editor:
  new: "Neuer Beitrag"
  bring_back: "Zurückholen"
  discard: "Verwerfen"
  unsaved: "Noch nicht gespeichert"
  title_hint: "Worum geht es auf diesem Büchertisch?"
  intro: "Einleitung"
  intro_hint: "Eine Leerzeile beginnt einen Absatz. *Sternchen* machen kursiv, **zwei** machen fett, und [Text](https://…) ergibt einen Link."
  preview: "Vorschau"
  save_draft: "Entwurf speichern"
  publish: "Veröffentlichen"
  unpublish: "Zurückziehen"
  details: "Angaben"
  tags_hint: "Durch Kommas getrennt."
  slug: "Adresse"
  slug_hint: "Nach /posts/. Leer lassen, um den Titel zu verwenden. Alte Adressen funktionieren weiter."
  header: "Titelbild"
  picture_hint: "Freiwillig: JPEG, PNG oder WebP bis 15 MB."
  picture_alt: "Das aktuelle Bild"
  remove_picture: "Dieses Bild entfernen"
  tools: "Mehr zum gespeicherten Beitrag"
  its_page: "Seine Seite:"
  private_link: "Ein privater Link zum Zeigen:"
  refresh: "Preise jetzt aktualisieren"
  export: "Bücher exportieren"
  trash: "In den Papierkorb"
  restore: "Aus dem Papierkorb holen"
  delete: "Endgültig löschen"
  delete_warning: "Der Beitrag und alle früheren Fassungen gehen verloren."
  add_book: "Buch hinzufügen"
  add: "Hinzufügen"
  find_hint: "Tippen Sie einen Titel oder Autor ein, oder tippen oder scannen Sie eine ISBN. Drücken Sie dann die Eingabetaste."
  scan_hint: "Tippen oder scannen Sie eine ISBN, und drücken Sie die Eingabetaste."
  lists: "Liste einfügen oder Datei hochladen"
  paste: "Eine Liste mit ISBNs"
  file: "Oder eine Datei"
  file_hint: "Text, CSV oder Excel (xlsx) bis 10 MB. Ein Beitrag fasst bis zu 500 Bücher."
  add_list: "Diese Bücher hinzufügen"
  filling: "Wird nachgeschlagen. Machen Sie weiter: Die Angaben kommen von selbst."
  unknown: "Keine Quelle kennt dieses Buch. Öffnen Sie es, um die Angaben einzutragen."
  drag: "Zum Verschieben ziehen"
  up: "Nach oben"
  down: "Nach unten"
  remove: "Entfernen"
  note_on: "Ihre Empfehlung zu {{.Title}}"
  note_hint: "Warum sollte man es lesen?"
  added:
    one: "{{.Count}} Buch hinzugefügt."
    other: "{{.Count}} Bücher hinzugefügt."
  repeated:
    one: "Schon im Beitrag: {{.Count}} Buch."
    other: "Schon im Beitrag: {{.Count}} Bücher."
  note_column: "Der Text der Spalte „{{.Column}}“ wird als Empfehlung zu den Büchern veröffentlicht. Lesen Sie ihn vorher durch."
  skipped: "Übersprungen: {{.Number}}"
  more_skipped:
    one: "und {{.Count}} weitere"
    other: "und {{.Count}} weitere"
  found: "Gefundene Bücher"
  books_waiting: "Es warteten noch Bücher darauf, hinzugefügt zu werden. Sehen Sie die Liste durch, und klicken Sie dann noch einmal."
  books_stuck: "Unter „Buch hinzufügen“ steht etwas, das sich nicht hinzufügen ließ. Korrigieren oder leeren Sie das Feld, und klicken Sie dann noch einmal."
  no_isbn: "Darin wurde keine ISBN gefunden."
  too_many: "Das wären {{.Number}} Bücher, ein Beitrag fasst aber höchstens {{.Limit}}; daher wurde keines hinzugefügt. Teilen Sie die Liste auf."
  notes_unused: "Die Liste enthält Empfehlungen zu Büchern, die schon im Beitrag waren. Sie wurden nicht übernommen; kopieren Sie sie bei Bedarf."
  no_search: "es ist keine durchsuchbare Quelle eingerichtet"
  long_search: "eine Suche darf höchstens {{.Limit}} Zeichen lang sein"
  slow_search: "der Lieferant braucht zu lange"
  search_failed: "Die Suche hat nicht geklappt: {{.Reason}}. Sie können Bücher weiterhin per ISBN hinzufügen."
  nothing_found: "Zu „{{.Query}}“ wurde nichts gefunden."

script:
  offline: "Das hat nicht geklappt. Vielleicht sind Sie offline oder abgemeldet: Speichern Sie den Beitrag, Ihr Text bleibt erhalten."
  searching: "Suche nach „{{.Query}}“ …"
  not_added: "Nicht hinzugefügt: {{.Numbers}}"
  too_large: "Diese Datei ist viel zu groß. Wählen Sie eine kleinere."
  moved: "{{.Title}} steht jetzt an Stelle {{.Number}} von {{.Total}}."
  removed: "{{.Title}} ist entfernt."
  put_back: "„{{.Title}}“ zurückholen"
  unsaved: "Zu „{{.Title}}“ gibt es ungespeicherte Änderungen vom {{.When}}."
  untitled: "Neuer Beitrag"

schedule:
  title: "Später veröffentlichen"
  day: "Tag"
  time: "Uhrzeit"
  zone: "Nach der Ortszeit der Buchhandlung: {{.Zone}}."
  submit: "Planen"
  now: "Jetzt veröffentlichen"
  passed: "Dieser Zeitpunkt ist vorbei. Wählen Sie einen späteren, oder leeren Sie die Felder und veröffentlichen Sie jetzt."
  incomplete: "Wählen Sie Tag und Uhrzeit, zu denen der Beitrag erscheinen soll."
  skipped: "{{.Time}} Uhr gibt es an diesem Tag in {{.Zone}} nicht, weil die Uhren vorgestellt werden. Wählen Sie eine andere Uhrzeit."

conflict:
  saved: "hat diesen Beitrag gespeichert, während Sie geschrieben haben."
  advice: "Ihre Fassung ist noch nicht gespeichert. Die Unterschiede sind markiert. Behalten Sie eine Fassung, oder kopieren Sie aus der anderen in das Formular unten und speichern Sie dann."
  mine: "Ihre Fassung"
  theirs: "Die andere Fassung vom {{.When}}"
  keep_and_publish: "Meine behalten und sofort zeigen"
  keep_mine: "Meine behalten"
  keep_theirs: "Die andere behalten"
  theirs_stays: "Die andere bleibt unter Frühere Fassungen."

versions:
  title: "Frühere Fassungen"
  list: "Fassungen"
  back: "Zurück zum Beitrag"
  number: "Fassung {{.Number}}"
  shown: "Fassung {{.Number}} vom {{.When}}"
  current: "Das ist die aktuelle Fassung."
  restore: "Diese Fassung wiederherstellen"
  marked: "Unterschiede zur aktuellen Fassung sind markiert."
  picture: "Bild"
  picture_alt: "Das Titelbild"
  appears: "Erscheint am {{.When}}"

book_list:
  enter: "Buch von Hand erfassen"
  failing: "Gestört"
  vanished: "Ausgelistet"
  untitled: "Ohne Titel"
  empty: "Hier gibt es keine Bücher."
  in_posts:
    one: "in {{.Count}} Beitrag"
    other: "in {{.Count}} Beiträgen"
  checked: "Geprüft: {{.Ago}}"
  vanished_intro: "Der Lieferant hatte diese Bücher und meldet nun, dass er sie nicht führt. Jedes behält seinen letzten Preis, bis er das bestätigt, oder solange die meisten Bücher betroffen sind."
  vanished_row: "Der Lieferant führt es nicht mehr."
  confirm: "Sie sind wirklich ausgelistet"
  confirm_warning: "Jedes ausgelistete Buch verliert Preis und Bestand. Die Bücher bleiben in ihren Beiträgen."

book_page:
  vanished: "Der Lieferant führt dieses Buch nicht mehr. Es behält vorerst seinen letzten Preis und wird erneut abgefragt."
  failed:
    one: "{{.Count}} Prüfung ist fehlgeschlagen: {{.Reason}}"
    other: "Die letzten {{.Count}} Prüfungen sind fehlgeschlagen: {{.Reason}}"
  missing: "Der Lieferant führt dieses Buch nicht."
  offer: "Preis und Bestand"
  checked: "Geprüft"
  correct: "Angaben korrigieren"
  correct_hint: "Was Sie hier ändern, bleibt, gleich was der Lieferant später meldet. Leeren Sie ein Feld, um zu seinem Text zurückzukehren."
  posts: "In diesen Beiträgen"
  no_posts: "Noch in keinem. Fügen Sie es per ISBN einem Beitrag hinzu."
  more_posts: "Das sind die zehn zuletzt bearbeiteten."
  refresh: "Jetzt aktualisieren"
  next: "Nächste Prüfung"
  from: "Ab {{.When}}."
  changes: "Änderungen"
  judging:
    one: "{{.Rate}}, nach {{.Count}} Prüfung und dem übrigen Sortiment"
    other: "{{.Rate}}, nach {{.Count}} Prüfungen und dem übrigen Sortiment"
  seen: "Aufrufe"
  outdated: "Schon veraltet?"
  chance: "Wahrscheinlichkeit etwa {{.Percent}}"
  history: "Alle Prüfungen"
  when: "Wann"
  found: "Ergebnis"
  changed: "Geändert"
  times_a_day: "Etwa {{.Number}}-mal am Tag"
  daily: "Etwa einmal am Tag"
  every_days: "Etwa alle {{.Number}} Tage"
  seldom: "Fast nie"

book_form:
  title: "Buch erfassen"
  authors: "Autoren, einer je Zeile"
  blurb: "Beschreibung"
  cover: "Cover"
  price: "Preis in {{.Currency}}"
  price_hint: "Dieser Preis und Bestand gelten, solange der Lieferant keine nennt."
  stock: "Bestand"
  corrected: "Eigener Text der Buchhandlung."

desk:
  empty: "Hier gibt es keine Reservierungen."
  erased: "Die Kundendaten wurden gelöscht."
  number: "Nr. {{.Number}}"
  saw: "angezeigter Preis:"
  saw_none: "kein Preis angezeigt"
  checked_price: "(der Lieferant nannte dann {{.Price}})"
  no_mail: "bekommt keine E-Mail, bitte selbst Bescheid geben"
  undelivered: "Die E-Mail konnte nicht zugestellt werden; geben Sie auf anderem Weg Bescheid."
  unsent: "Die E-Mail ist noch nicht versandt. Der Versand wird erneut versucht."

reservation_status:
  new: "Neu"
  ready: "Abholbereit"
  collected: "Abgeholt"
  cancelled: "Storniert"

reservation_move:
  new: "Wieder öffnen"
  ready: "Abholbereit"
  collected: "Abgeholt"
  cancelled: "Stornieren"

reservation_task:
  shelf: "Zurücklegen"
  order: "Bestellen"
  confirm: "Bestand prüfen"

freshness:
  title: "Wie aktuell sind unsere Preise?"
  rejected: "Eine Änderung der Einstellungen wurde abgelehnt; die unten stehenden gelten weiter."
  outdated: "der angezeigten Preise oder Bestände sind im Moment wahrscheinlich veraltet"
  too_soon: "Zu früh"
  too_soon_why: "um zu schätzen, wie oft ein angezeigter Preis veraltet ist"
  calls:
    one: "Abruf beim Lieferanten in 30 Tagen, davon {{.Failed}} fehlgeschlagen"
    other: "Abrufe beim Lieferanten in 30 Tagen, davon {{.Failed}} fehlgeschlagen"
  by_day: "Abrufe beim Lieferanten, Tag für Tag"
  ages: "Wann jedes Buch zuletzt geprüft wurde"
  old_copy: "Alte Angaben stören kaum, wenn niemand sie ansieht."
  book_history: "Den Verlauf jedes Buchs finden Sie auf seiner Seite unter Bücher."
  settings: "Die geltenden Einstellungen"
  settings_hint: "Sie stehen in der Datei cache.yaml. Eine Änderung gilt nach wenigen Sekunden."
  demo: "Diese Zahlen beruhen auf Demodaten."

health:
  ok: "In Betrieb"
  paused: "Pausiert"
  failing: "Gestört"
  none: "Kein Lieferant"

health_meaning:
  ok: "Der Lieferant wird wie üblich abgefragt"
  paused: "Der Lieferant hat um eine Pause vor dem nächsten Abruf gebeten"
  failing: "Der Lieferant gibt keine brauchbare Antwort; wir versuchen es ab und zu"
  none: "ist eingerichtet; es gibt nur von Hand erfasste Preise"

chart:
  calls_label: "Abrufe an jedem der letzten {{.Days}} Tage, höchstens {{.Most}}. Die Tabelle unten nennt die Zahlen."
  calls:
    one: "{{.Count}} Abruf"
    other: "{{.Count}} Abrufe"
  answered: "Beantwortet"
  failed: "Fehlgeschlagen"
  numbers: "Die Zahlen"
  day: "Tag (UTC)"
  calls_column: "Abrufe"
  ages_label: "Bücher nach dem Alter ihrer Angaben."
  timeline_label: "Die Prüfungen dieses Buchs im Zeitverlauf. Die Tabelle unten listet sie auf."
  now: "Jetzt"
  unchanged: "Unverändert"
  changed: "Geändert (großer Punkt)"
  curves_label: "Abrufe am Tag und Anteil falscher Anzeigen für jede Strategie. Die Tabellen unten nennen die Zahlen."
  wrong: "Falsch"
  calls_a_day: "Abrufe am Tag"
  here: "Hier stehen wir"

what_if:
  short: "Was wäre, wenn"
  title: "Was wäre mit anderen Einstellungen?"
  back: "Zurück zur Aktualität"
  too_little: "Dafür gibt es noch zu wenige Daten. Nötig sind einige Besuche auf veröffentlichten Beiträgen und mindestens {{.Needed}} Prüfungen von Büchern; bisher sind es {{.Number}}."
  chart: "Abrufe und falsche Preise"
  explanation:
    one: "Jede Linie ist eine Art zu wählen, was aktualisiert wird, simuliert mit unseren Beiträgen, ihren Aufrufen und den Änderungen ihrer Bücher, bei {{.Count}} Buch je Abruf. Weiter unten stimmt öfter, weiter links ist günstiger."
    other: "Jede Linie ist eine Art zu wählen, was aktualisiert wird, simuliert mit unseren Beiträgen, ihren Aufrufen und den Änderungen ihrer Bücher, bei {{.Count}} Büchern je Abruf. Weiter unten stimmt öfter, weiter links ist günstiger."
  paste: "Für cache.yaml"
  present: "Gilt zurzeit"
  settings: "Einstellungen"

policy_name:
  probability: "Wahrscheinlichkeit"
  ttl: "Festes Alter (ttl)"
  adaptive: "Lernend"
  budget: "Budget"

policy_meaning:
  probability: "Jedes angesehene Buch kann geprüft werden; je älter seine Angaben, desto eher."
  ttl: "Ein angesehenes Buch wird geprüft, sobald seine Angaben ein festes Alter erreichen."
  adaptive: "Bücher, die sich oft ändern, werden früher geprüft als die übrigen."
  budget: "Eine feste Zahl von Abrufen am Tag geht an die Bücher, die oft angesehen werden und sich oft ändern."

role:
  editor: "Redaktion"
  admin: "Verwaltung"

account:
  all: "Konten"
  add: "Teammitglied hinzufügen"
  name: "Name"
  name_hint: "Neue Beiträge tragen diesen Namen."
  role: "Rolle"
  editor: "Redaktion: Beiträge, Bücher, Reservierungen"
  admin: "Verwaltung: zusätzlich die Konten"
  first_password: "Ein erstes Passwort"
  reset_password: "Ein neues Passwort, falls nötig"
  remove: "Dieses Konto löschen"
  remove_warning: "Die Person wird sofort abgemeldet. Ihre Beiträge bleiben."
  own: "Ihr Konto"
  own_password: "Ihr Passwort"
  signed_in: "Sie sind als {{.Email}} angemeldet."
  current: "Ihr bisheriges Passwort"
  new_password: "Ein neues Passwort"
  password_hint: "Mindestens {{.Least}} Zeichen. Ein paar zusammenhanglose Wörter ergeben ein gutes Passwort."
  change: "Ändern"
  wrong_current: "Das ist nicht Ihr bisheriges Passwort."

mail_error:
  sender: "Name und Adresse der Buchhandlung lassen sich nicht in eine E-Mail setzen"
  recipient: "die Adresse lässt sich nicht in eine E-Mail setzen"
  unconfirmed: "der Mailserver hat die E-Mail angenommen, aber nicht bestätigt"
  refused: "der Mailserver antwortete: {{.Reply}}"
  unreachable: "die Verbindung zum Mailserver ist fehlgeschlagen ({{.Detail}})"
