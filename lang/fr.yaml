# French, written by a model. en.yaml explains the format.

date:
  months: "janvier février mars avril mai juin juillet août septembre octobre novembre décembre"
  short_months: "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc."
  first: "1er"
  day: "{{.Day}} {{.Month}} {{.Year}}"
  day_us: "{{.Day}} {{.Month}} {{.Year}}"
  moment: "{{.Day}} {{.Month}} {{.Year}} à {{.Time}}"
  moment_us: "{{.Day}} {{.Month}} {{.Year}} à {{.Time}}"
  day_month: "{{.Day}} {{.Month}}"
  day_month_us: "{{.Day}} {{.Month}}"

number:
  decimal: ","
  thousand: "1 000"
  percent: "{{.Number}} %"

nav:
  skip: "Aller au contenu"
  label: "Principale"
  latest: "Nouveautés"
  browse: "Explorer"
  about: "La librairie"
  pages: "Pages"
  previous: "Précédent"
  next: "Suivant"
  page: "Page {{.Number}}"

footer:
  visit: "Nous trouver"
  hours: "Horaires"
  feed: "Suivre le flux"

home:
  featured: "Nouveau sur nos tables"
  read: "Voir tous les livres"
  more: "Les autres choix de nos libraires"
  empty_title: "Les rayons se remplissent"
  empty: "Nos premières sélections arrivent. Revenez nous voir bientôt."

post:
  by: "Un choix signé"
  books:
    one: "{{.Count}} livre"
    other: "{{.Count}} livres"
  no_books: "Les livres de cette sélection sont en cours de choix."
  related: "À lire aussi"
  tags: "Thèmes"
  preview: "Ceci est un aperçu, visible seulement avec ce lien."
  preview_unsaved: "Ceci est un aperçu du texte en cours. Il n’est pas enregistré, et personne d’autre ne le voit."

book:
  recommended: "Pourquoi nous le conseillons"
  in: "Conseillé dans"
  publisher: "Éditeur"
  year: "Année"
  isbn: "ISBN"
  untitled: "Notice à venir"

offer:
  checked: "Vérifié le {{.When}}"
  ask: "Prix et stock : nous consulter"
  buy: "Acheter en ligne"
  reserve: "Réserver"
  order: "Commander"
  updated: "{{.Title}}, à l’instant : {{.Offer}}."

stock:
  counted:
    one: "{{.Count}} en stock"
    other: "{{.Count}} en stock"
  in_stock: "En stock"
  on_order: "Sur commande"
  sold_out: "Plus en stock"
  unknown: "Stock à vérifier"

shelf:
  tag: "Thème"
  bookseller: "Les choix de"
  author: "Nos conseils, du même auteur"
  booksellers: "Libraires"

search:
  title: "Rechercher"
  label: "Rechercher dans nos sélections"
  hint: "Titre, auteur ou ISBN"
  books: "Livres"
  posts: "Sélections"
  nothing: "Aucun résultat pour « {{.Query}} ». Essayez avec moins de mots, ou demandez-nous en librairie."
  too_long: "Une recherche compte au plus {{.Limit}} caractères."

reserve:
  title: "Réserver et retirer"
  intro: "Nous vous le mettons de côté. Sans compte à créer : vous payez au retrait."
  order_intro: "Nous n’en avons plus en rayon, mais nous pouvons le commander pour vous. Vous payez au retrait."
  just_sold: "Nous venons de vérifier : il n’y en a plus en rayon. Voulez-vous que nous le commandions ?"
  name: "Votre nom"
  contact: "Adresse e-mail ou téléphone"
  privacy:
    one: "Ces informations ne servent qu’à cette réservation. Nous les effaçons {{.Count}} jour après sa clôture."
    other: "Ces informations ne servent qu’à cette réservation. Nous les effaçons {{.Count}} jours après sa clôture."
  submit: "Réserver ce livre"
  submit_order: "Le commander pour moi"
  bad_name: "Indiquez votre nom, en {{.Limit}} caractères au plus."
  bad_contact: "Indiquez une adresse e-mail ou un numéro de téléphone, pour que nous puissions vous joindre."
  too_many: "Cela fait beaucoup de demandes en peu de temps. Réessayez plus tard, ou appelez la librairie."
  failed: "Votre demande n’a pas pu être enregistrée. Renvoyez-la dans un instant."

status:
  title: "Votre réservation"
  shelf: "Nous en avons un exemplaire et le mettons de côté. Nous vous préviendrons dès qu’il sera prêt."
  order: "Nous le commandons, et vous préviendrons dès qu’il sera prêt."
  confirm: "Nous n’avons pas pu vérifier le stock. Un libraire s’en charge et revient vers vous."
  ready: "Votre livre vous attend à la librairie."
  collected: "Vous avez retiré ce livre. Bonne lecture !"
  cancelled: "Cette réservation est annulée."
  book: "Livre"
  number: "Numéro"
  asked: "Demandé le"
  price: "Prix affiché"
  new_price: "Prix après vérification"
  keep: "Gardez l’adresse de cette page : elle est privée, et vous permet de suivre votre réservation."
  cancel: "Annuler cette réservation"

mail:
  ready_subject: "Votre livre vous attend chez {{.Shop}}"
  ready_body: "Bonjour,\n\n« {{.Title}} » vous attend à la librairie.\n\nPour consulter ou annuler votre réservation :\n{{.Link}}"

error:
  not_found_title: "Pas dans nos rayons"
  not_found: "Il n’y a pas de page à cette adresse. Elle a peut-être été déplacée."
  refused_title: "La demande n’a pas abouti"
  refused: "La demande n’a pas pu être acceptée. Revenez en arrière et réessayez depuis notre page."
  too_large: "C’est plus que cette page n’accepte."
  broken_title: "Un problème est survenu"
  broken: "Le problème vient de chez nous. Réessayez dans un instant."
  home: "Retour à l’accueil"

field:
  title: "Le titre"
  slug: "L’adresse"
  intro: "L’introduction"
  byline: "La signature"
  tag: "Un thème"
  note: "L’avis sur {{.ISBN}}"

invalid:
  too_long: "{{.Field}} compte {{.Length}} caractères ; la limite est de {{.Limit}}."
  no_post_title: "Donnez un titre à la sélection."
  too_many_tags: "Il y a {{.Number}} thèmes ; la limite est de {{.Limit}}."
  empty_tag: "Le thème « {{.Tag}} » doit contenir une lettre ou un chiffre."
  too_many_books: "La sélection compte {{.Number}} livres ; la limite est de {{.Limit}}."

duration:
  day:
    one: "{{.Count}} jour"
    other: "{{.Count}} jours"
  hour:
    one: "{{.Count}} heure"
    other: "{{.Count}} heures"
  minute:
    one: "{{.Count}} minute"
    other: "{{.Count}} minutes"
  second:
    one: "{{.Count}} seconde"
    other: "{{.Count}} secondes"
  millisecond:
    one: "{{.Count}} milliseconde"
    other: "{{.Count}} millisecondes"
