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
  new_subject: "Nouvelle réservation nº {{.Number}}"
  new_body: "Un client a demandé « {{.Title}} » (ISBN {{.ISBN}}).\n\n{{.Link}}"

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
  blurb: "La description"
  author: "Un nom"
  name: "Le nom"

invalid:
  too_long: "{{.Field}} compte {{.Length}} caractères ; la limite est de {{.Limit}}."
  no_post_title: "Donnez un titre à la sélection."
  too_many_tags: "Il y a {{.Number}} thèmes ; la limite est de {{.Limit}}."
  empty_tag: "Le thème « {{.Tag}} » doit contenir une lettre ou un chiffre."
  too_many_books: "La sélection compte {{.Number}} livres ; la limite est de {{.Limit}}."
  value: "Cette valeur est illisible."
  no_book_title: "Indiquez le titre du livre."
  too_many_authors: "Il y a {{.Number}} auteurs ; la limite est de {{.Limit}}."
  isbn: "Ce n’est pas un ISBN : {{.Reason}}."
  isbn_taken: "Cet ISBN existe déjà, sous le titre « {{.Title}} ». Corrigez-le sur sa fiche."
  picture_gone: "L’image n’a jamais été enregistrée, et a été supprimée depuis. Choisissez-la de nouveau, ou continuez sans elle."
  email: "« {{.Email}} » n’est pas une adresse e-mail."
  role: "Choisissez le rôle de rédacteur ou d’administrateur."
  password: "Un mot de passe compte de {{.Least}} à {{.Limit}} caractères."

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

admin:
  menu: "Administration"
  today: "Aujourd’hui"
  posts: "Sélections"
  books: "Livres"
  reservations: "Réservations"
  freshness: "Fraîcheur"
  staff: "Équipe"
  account: "Compte"
  sign_out: "Se déconnecter"
  not_saved: "Rien n’est encore enregistré, et rien n’est perdu."
  sure: "Oui, je confirme"
  save: "Enregistrer"
  all: "Tout"
  status: "État"
  filter: "Filtre"
  title: "Titre"
  indeed: "Oui"
  write: "Écrire une sélection"
  email: "Adresse e-mail"
  stock_unknown: "Stock inconnu"
  action_on: "{{.Action}} : {{.Title}}"

ago:
  never: "jamais"
  now: "à l’instant"
  minutes:
    one: "il y a {{.Count}} minute"
    other: "il y a {{.Count}} minutes"
  hours:
    one: "il y a {{.Count}} heure"
    other: "il y a {{.Count}} heures"
  days:
    one: "il y a {{.Count}} jour"
    other: "il y a {{.Count}} jours"

done:
  saved: "Enregistré."
  saved-draft: "Brouillon enregistré. Les visiteurs ne le voient pas."
  saved-published: "Enregistré. La sélection est publiée."
  saved-scheduled: "Enregistré. La sélection paraîtra au moment choisi."
  saved-trash: "Enregistré. La sélection est toujours dans la corbeille."
  trashed: "La sélection est dans la corbeille. Vous pouvez la restaurer d’ici."
  restored: "La sélection est sortie de la corbeille."
  deleted: "La sélection est supprimée."
  revision: "La version précédente est rétablie."
  refreshed: "Le fournisseur a répondu : tout est à jour."
  vanished-confirmed: "Leurs prix sont retirés. Un livre retrouve son prix si le fournisseur le référence de nouveau."
  new: "La réservation est rouverte."
  ready: "Réservation marquée comme prête."
  collected: "Réservation marquée comme retirée."
  cancelled: "La réservation est annulée."
  password: "Votre mot de passe est modifié, et vos autres navigateurs sont déconnectés."
  staff-added: "Le compte est prêt. Donnez le mot de passe de vive voix à votre collègue."
  staff-removed: "Le compte est supprimé."
  signed-out: "Votre session est fermée."

warning:
  saved-unscheduled: "Brouillon enregistré. Le jour et l’heure ne comptent qu’après un clic sur Programmer."
  refreshing: "Le fournisseur tarde. Les nouveaux prix apparaîtront dès sa réponse."
  refresh-failed: "La réponse du fournisseur est inutilisable : nous gardons les prix connus."
  refresh-vanished: "Le fournisseur ne référence plus un de ses livres. Le dernier prix connu reste affiché jusqu’à confirmation."
  no-supplier: "Impossible de vérifier les prix : aucun fournisseur n’est configuré."
  overtaken: "Quelqu’un vient d’enregistrer cette sélection : rien n’a été rétabli. Regardez d’abord sa version."
  already-closed: "Cette réservation venait d’être close, par le client ou par un collègue."

login:
  sign_in: "Se connecter"
  password: "Mot de passe"
  carried: "Votre session a expiré, mais votre texte est conservé. Connectez-vous pour le retrouver. Un fichier ou un mot de passe est à redonner."
  forgotten: "Mot de passe oublié ? Un administrateur peut vous en donner un nouveau."
  wrong: "Cette adresse e-mail et ce mot de passe ne correspondent pas."
  too_many:
    one: "Trop d’essais. Réessayez dans {{.Count}} minute."
    other: "Trop d’essais. Réessayez dans {{.Count}} minutes."
  no_database: "La base de données ne répond pas. Réessayez dans un instant."
  held: "Un problème est survenu de notre côté. Tout ce que vous avez saisi est conservé dans cette page : gardez-la ouverte, et réessayez dans un instant."
  try_again: "Réessayer"

today:
  attention: "À traiter"
  nothing: "Rien du tout. Le bon moment pour conseiller un livre."
  recent: "Dernières modifications"
  no_posts: "Pas encore de sélection."
  reservations:
    one: "{{.Count}} nouvelle réservation"
    other: "{{.Count}} nouvelles réservations"
  reservations_why: "Des clients attendent votre réponse."
  unsent:
    one: "{{.Count}} e-mail en attente d’envoi"
    other: "{{.Count}} e-mails en attente d’envoi"
  unsent_why: "Le serveur de messagerie les refuse. L’envoi est retenté régulièrement."
  last_error: "Dernière erreur : {{.Reason}}"
  unreached:
    one: "{{.Count}} client injoignable par e-mail"
    other: "{{.Count}} clients injoignables par e-mail"
  unreached_why: "Leur livre est prêt. Prévenez-les autrement."
  down: "Le fournisseur ne répond pas"
  down_why: "Les visiteurs voient les derniers prix connus, avec leur date."
  vanished:
    one: "Le fournisseur ne référence plus {{.Count}} livre"
    other: "Le fournisseur ne référence plus {{.Count}} livres"
  vanished_fault: "Autant d’un coup, c’est sans doute une panne de son côté : ils gardent leur prix, et seront redemandés automatiquement."
  vanished_why: "Un livre perd son prix si le fournisseur le confirme dans quelques minutes."
  notices: "Les notifications du fournisseur sont en panne"
  dismiss: "Masquer cette alerte"
  odd: "Des prix ont étrangement changé"
  odd_why: "Vérifiez-les auprès du fournisseur. Les visiteurs voient le nouveau prix, ou aucun s’il est de 0."
  from_to: "de {{.From}} à {{.To}}"
  accept: "Accepter ces prix"
  rejected: "Une modification des réglages a été refusée"
  rejected_why: "Les réglages précédents restent en vigueur."
  untitled:
    one: "{{.Count}} livre publié sans titre"
    other: "{{.Count}} livres publiés sans titre"
  untitled_why: "Saisissez la notice à la main."
  failing:
    one: "{{.Count}} livre n’a pas pu être vérifié"
    other: "{{.Count}} livres n’ont pas pu être vérifiés"
  failing_why: "Le dernier prix connu est conservé, et la vérification sera retentée."
  sold_out:
    one: "Publiée, avec {{.Count}} livre qui n’est plus en stock."
    other: "Publiée, avec {{.Count}} livres qui ne sont plus en stock."
  more_posts:
    one: "{{.Count}} autre sélection"
    other: "{{.Count}} autres sélections"
  more_posts_why: "En ligne, avec un livre qui n’est plus en stock."

post_status:
  draft: "Brouillon"
  scheduled: "Programmée"
  published: "Publiée"
  trash: "Corbeille"

post_list:
  search: "Titre, signature ou thème"
  sold_out: "Avec des ruptures"
  empty: "Aucune sélection ici."
  restore: "Restaurer"
  saved: "enregistrée {{.Ago}}"
  by: "par"
  appears: "paraît le {{.When}}"

editor:
  new: "Nouvelle sélection"
  bring_back: "Le récupérer"
  discard: "L’abandonner"
  unsaved: "Pas encore enregistré"
  title_hint: "De quoi parle cette table ?"
  intro: "Introduction"
  intro_hint: "Une ligne vide ouvre un paragraphe. Les *astérisques* donnent l’italique, **deux** le gras, et [texte](https://…) un lien."
  preview: "Aperçu"
  save_draft: "Enregistrer le brouillon"
  publish: "Publier"
  unpublish: "Dépublier"
  details: "Détails"
  tags_hint: "Séparés par des virgules."
  slug: "Adresse"
  slug_hint: "Après /posts/. Laissez vide pour reprendre le titre. Les anciennes adresses restent valables."
  header: "Image d’en-tête"
  picture_hint: "Facultatif : JPEG, PNG ou WebP, jusqu’à 15 Mo."
  picture_alt: "L’image actuelle"
  remove_picture: "Retirer cette image"
  tools: "Autres actions sur la sélection enregistrée"
  its_page: "Sa page :"
  private_link: "Un lien privé, pour la montrer :"
  refresh: "Actualiser les prix"
  export: "Exporter les livres"
  trash: "Mettre à la corbeille"
  restore: "Sortir de la corbeille"
  delete: "Supprimer définitivement"
  delete_warning: "La sélection et toutes ses versions disparaîtront."
  add_book: "Ajouter un livre"
  add: "Ajouter"
  find_hint: "Saisissez un titre ou un auteur, ou bien saisissez ou scannez un ISBN. Puis appuyez sur Entrée."
  scan_hint: "Saisissez ou scannez un ISBN, puis appuyez sur Entrée."
  lists: "Coller une liste, ou envoyer un fichier"
  paste: "Une liste contenant des ISBN"
  file: "Ou un fichier"
  file_hint: "Texte, CSV ou Excel (xlsx), jusqu’à 10 Mo. Une sélection compte au plus 500 livres."
  add_list: "Ajouter ces livres"
  filling: "Recherche en cours. Continuez : la notice se complétera toute seule."
  unknown: "Aucune source ne connaît ce livre. Ouvrez-le pour saisir sa notice."
  drag: "Faire glisser pour déplacer"
  up: "Monter"
  down: "Descendre"
  remove: "Retirer"
  note_on: "Votre avis sur {{.Title}}"
  note_hint: "Pourquoi faut-il le lire ?"
  added:
    one: "{{.Count}} livre ajouté."
    other: "{{.Count}} livres ajoutés."
  repeated:
    one: "Déjà dans la sélection : {{.Count}} livre."
    other: "Déjà dans la sélection : {{.Count}} livres."
  note_column: "Le texte de la colonne « {{.Column}} » sera publié comme avis sur les livres. Relisez-le avant de publier."
  skipped: "Lignes ignorées : {{.Number}}"
  more_skipped:
    one: "et {{.Count}} autre"
    other: "et {{.Count}} autres"
  found: "Livres trouvés"
  books_waiting: "Des livres attendaient d’être ajoutés. Vérifiez la liste, puis cliquez de nouveau sur le bouton."
  books_stuck: "Sous « Ajouter un livre », un élément n’a pas pu être ajouté. Corrigez-le ou videz le champ, puis cliquez de nouveau sur le bouton."
  no_isbn: "Aucun ISBN n’y a été trouvé."
  too_many: "Cela ferait {{.Number}} livres, alors qu’une sélection en compte au plus {{.Limit}} : aucun n’a été ajouté. Scindez la liste."
  notes_unused: "La liste contient des avis sur des livres déjà présents. Ils n’ont pas été repris : recopiez-les si vous les voulez."
  no_search: "aucune source permettant la recherche n’est configurée"
  long_search: "une recherche compte au plus {{.Limit}} caractères"
  slow_search: "le fournisseur met trop de temps à répondre"
  search_failed: "La recherche a échoué : {{.Reason}}. Vous pouvez toujours ajouter des livres par ISBN."
  nothing_found: "Aucun résultat pour « {{.Query}} »."

script:
  offline: "Cela n’a pas fonctionné. La connexion est peut-être coupée, ou la session expirée : enregistrez la sélection, votre texte sera conservé."
  searching: "Recherche de « {{.Query}} »…"
  not_added: "Non ajoutés : {{.Numbers}}"
  too_large: "Ce fichier est beaucoup trop lourd. Choisissez-en un plus léger."
  moved: "{{.Title}} est maintenant en position {{.Number}} sur {{.Total}}."
  removed: "{{.Title}} : livre retiré."
  put_back: "Remettre « {{.Title}} »"
  unsaved: "Un travail non enregistré sur « {{.Title}} » date du {{.When}}."
  untitled: "une nouvelle sélection"

schedule:
  title: "Publier plus tard"
  day: "Jour"
  time: "Heure"
  zone: "À l’heure de la librairie : {{.Zone}}."
  submit: "Programmer"
  now: "Publier maintenant"
  passed: "Ce moment est passé. Choisissez-en un plus tardif, ou effacez-le et publiez maintenant."
  incomplete: "Choisissez le jour et l’heure de parution."
  skipped: "Ce jour-là, {{.Time}} n’existe pas dans le fuseau {{.Zone}}, à cause du passage à l’heure d’été. Choisissez une autre heure."

conflict:
  saved: "a enregistré cette sélection pendant que vous écriviez."
  advice: "La vôtre n’est pas encore enregistrée. Les différences sont surlignées. Gardez une version, ou recopiez des passages de l’autre dans le formulaire ci-dessous, puis enregistrez."
  mine: "Votre version"
  theirs: "L’autre version, du {{.When}}"
  keep_and_publish: "Garder la mienne, et la montrer aux visiteurs"
  keep_mine: "Garder la mienne"
  keep_theirs: "Garder l’autre"
  theirs_stays: "L’autre reste dans Versions précédentes."

versions:
  title: "Versions précédentes"
  list: "Versions"
  back: "Retour à la sélection"
  number: "Version {{.Number}}"
  shown: "Version {{.Number}}, du {{.When}}"
  current: "C’est la version actuelle."
  restore: "Rétablir cette version"
  marked: "Les différences avec la version actuelle sont surlignées."
  picture: "Image"
  picture_alt: "L’image d’en-tête"
  appears: "Paraît le {{.When}}"

book_list:
  enter: "Saisir un livre à la main"
  failing: "En échec"
  vanished: "Déréférencés"
  untitled: "Sans titre"
  empty: "Aucun livre ici."
  in_posts:
    one: "dans {{.Count}} sélection"
    other: "dans {{.Count}} sélections"
  checked: "Vérification : {{.Ago}}"
  vanished_intro: "Le fournisseur avait ces livres, et dit ne plus les avoir. Chacun garde son dernier prix connu jusqu’à confirmation, ou tant que la plupart des livres sont touchés."
  vanished_row: "Le fournisseur ne le référence plus."
  confirm: "Ils ont bien été déréférencés"
  confirm_warning: "Chaque livre déréférencé perd son prix et son stock. Les livres restent dans leurs sélections."

book_page:
  vanished: "Le fournisseur ne référence plus ce livre. Il garde pour l’instant son dernier prix connu, et sera redemandé."
  failed:
    one: "{{.Count}} vérification a échoué : {{.Reason}}"
    other: "Les {{.Count}} dernières vérifications ont échoué : {{.Reason}}"
  missing: "Le fournisseur n’a pas ce livre."
  offer: "Prix et stock"
  checked: "Vérification"
  correct: "Corriger la notice"
  correct_hint: "Vos modifications restent, quoi qu’en dise le fournisseur par la suite. Videz un champ pour revenir à son texte."
  posts: "Dans ces sélections"
  no_posts: "Aucune pour l’instant. Ajoutez-le à une sélection par son ISBN."
  more_posts: "Ce sont les dix dernières modifiées."
  refresh: "Actualiser"
  next: "Prochaine vérification"
  from: "À partir du {{.When}}."
  changes: "Changements"
  judging:
    one: "{{.Rate}}, d’après {{.Count}} vérification et le reste de la librairie"
    other: "{{.Rate}}, d’après {{.Count}} vérifications et le reste de la librairie"
  seen: "Consultations"
  outdated: "Déjà périmé ?"
  chance: "Probabilité d’environ {{.Percent}}"
  history: "Toutes les vérifications"
  when: "Date"
  found: "Résultat"
  changed: "Changement"
  times_a_day: "Environ {{.Number}} fois par jour"
  daily: "Environ une fois par jour"
  every_days: "Environ tous les {{.Number}} jours"
  seldom: "Presque jamais"

book_form:
  title: "Saisir un livre"
  authors: "Auteurs, un par ligne"
  blurb: "Description"
  cover: "Couverture"
  price: "Prix en {{.Currency}}"
  price_hint: "Ce prix et ce stock s’affichent tant que le fournisseur n’en donne pas."
  stock: "Stock"
  corrected: "Texte de la librairie."

desk:
  empty: "Aucune réservation ici."
  erased: "Les coordonnées du client ont été effacées."
  number: "Nº {{.Number}}"
  saw: "prix affiché :"
  saw_none: "aucun prix affiché"
  checked_price: "(le fournisseur indiquait alors {{.Price}})"
  no_mail: "ne reçoit pas d’e-mail : à prévenir vous-même"
  undelivered: "L’e-mail n’a pas pu être remis : prévenez le client autrement."
  unsent: "L’e-mail n’est pas encore parti. L’envoi sera retenté."

reservation_status:
  new: "Nouvelles"
  ready: "Prêtes"
  collected: "Retirées"
  cancelled: "Annulées"

reservation_move:
  new: "Rouvrir"
  ready: "Prête"
  collected: "Retirée"
  cancelled: "Annuler"

reservation_task:
  shelf: "À mettre de côté"
  order: "À commander"
  confirm: "Stock à vérifier"

freshness:
  title: "Nos prix sont-ils à jour ?"
  rejected: "Une modification des réglages a été refusée : ceux ci-dessous restent en vigueur."
  outdated: "des prix ou des stocks affichés sont probablement périmés en ce moment"
  too_soon: "Trop tôt"
  too_soon_why: "pour estimer la part des prix affichés qui sont périmés"
  calls:
    one: "appel au fournisseur en 30 jours, dont {{.Failed}} en échec"
    other: "appels au fournisseur en 30 jours, dont {{.Failed}} en échec"
  by_day: "Appels au fournisseur, jour par jour"
  ages: "Dernière vérification de chaque livre"
  old_copy: "Une donnée ancienne importe peu si personne ne la consulte."
  book_history: "L’historique de chaque livre est sur sa fiche, sous Livres."
  settings: "Les réglages en vigueur"
  settings_hint: "Ils se trouvent dans le fichier cache.yaml. Une modification s’applique en quelques secondes."
  demo: "Ces chiffres reposent sur des données de démonstration."

health:
  ok: "En service"
  paused: "En pause"
  failing: "En panne"
  none: "Aucun fournisseur"

health_meaning:
  ok: "Le fournisseur est interrogé normalement"
  paused: "Le fournisseur nous demande de patienter avant le prochain appel"
  failing: "Le fournisseur ne donne pas de réponse utilisable ; nous réessayons de temps en temps"
  none: "n’est configuré : les seuls prix sont ceux saisis à la main"

chart:
  calls_label: "Appels de chacun des {{.Days}} derniers jours, {{.Most}} au plus. Le tableau ci-dessous donne les chiffres."
  calls:
    one: "{{.Count}} appel"
    other: "{{.Count}} appels"
  answered: "Réussis"
  failed: "En échec"
  numbers: "Les chiffres"
  day: "Jour (UTC)"
  calls_column: "Appels"
  ages_label: "Livres selon l’ancienneté de leurs données."
  timeline_label: "Les vérifications de ce livre dans le temps. Le tableau ci-dessous les détaille."
  now: "Maintenant"
  unchanged: "Sans changement"
  changed: "Avait changé (gros point)"
  curves_label: "Appels par jour et part d’affichages erronés, pour chaque stratégie. Les tableaux ci-dessous donnent les chiffres."
  wrong: "Erronés"
  calls_a_day: "Appels par jour"
  here: "Nous sommes ici"

what_if:
  short: "Et si"
  title: "Et si nous changions les réglages ?"
  back: "Retour à la fraîcheur"
  too_little: "L’historique est trop court pour le dire. Il faut quelques visites sur des sélections publiées, et au moins {{.Needed}} vérifications de livres ; il y en a {{.Number}} pour l’instant."
  chart: "Appels et prix erronés"
  explanation:
    one: "Chaque courbe est une façon de choisir quoi actualiser, simulée avec nos sélections, leur fréquentation et le rythme de changement de leurs livres, à {{.Count}} livre par appel. Plus bas, c’est plus juste ; plus à gauche, moins coûteux."
    other: "Chaque courbe est une façon de choisir quoi actualiser, simulée avec nos sélections, leur fréquentation et le rythme de changement de leurs livres, à {{.Count}} livres par appel. Plus bas, c’est plus juste ; plus à gauche, moins coûteux."
  paste: "À coller dans cache.yaml"
  present: "En vigueur"
  settings: "Réglages"

policy_name:
  probability: "Probabilité"
  ttl: "Âge fixe (ttl)"
  adaptive: "Adaptative"
  budget: "Budget"

policy_meaning:
  probability: "Chaque livre consulté peut être vérifié, d’autant plus probablement que ses données sont anciennes."
  ttl: "Un livre consulté est vérifié dès que ses données atteignent un âge fixé."
  adaptive: "Les livres qui changent souvent sont vérifiés plus tôt que les autres."
  budget: "Un nombre fixe d’appels par jour va aux livres à la fois consultés et changeants."

role:
  editor: "Rédacteur"
  admin: "Administrateur"

account:
  all: "Comptes"
  add: "Ajouter un ou une collègue"
  name: "Nom"
  name_hint: "Il signe les nouvelles sélections."
  role: "Rôle"
  editor: "Rédacteur : sélections, livres, réservations"
  admin: "Administrateur : les comptes en plus"
  first_password: "Un premier mot de passe"
  reset_password: "Un nouveau mot de passe, si nécessaire"
  remove: "Supprimer ce compte"
  remove_warning: "La personne est aussitôt déconnectée. Ses sélections restent."
  own: "Votre compte"
  own_password: "Votre mot de passe"
  signed_in: "Session ouverte avec {{.Email}}."
  current: "Votre mot de passe actuel"
  new_password: "Un nouveau mot de passe"
  password_hint: "Au moins {{.Least}} caractères. Quelques mots sans rapport entre eux font un bon mot de passe."
  change: "Le modifier"
  wrong_current: "Ce n’est pas votre mot de passe actuel."

mail_error:
  sender: "le nom et l’adresse de la librairie ne peuvent pas figurer dans un e-mail"
  recipient: "l’adresse ne peut pas figurer dans un e-mail"
  unconfirmed: "le serveur de messagerie a pris l’e-mail sans le confirmer"
  refused: "le serveur de messagerie a répondu : {{.Reply}}"
  unreachable: "la connexion au serveur de messagerie a échoué ({{.Detail}})"
