# English. A language is one file like this, named by its two-letter code, with the same keys and the same {{.Blanks}}.
# A message with "one" and "other" is a plural; a language may add the forms zero, two, few and many.
# Those words, and id, description, hash and translation, cannot be keys of anything else.

date:
  months: "January February March April May June July August September October November December"
  short_months: "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec"
  first: "1"
  day: "{{.Day}} {{.Month}} {{.Year}}"
  day_us: "{{.Month}} {{.Day}}, {{.Year}}"
  moment: "{{.Day}} {{.Month}} {{.Year}}, {{.Time}}"
  moment_us: "{{.Month}} {{.Day}}, {{.Year}}, {{.Time12}}"
  day_month: "{{.Day}} {{.Month}}"
  day_month_us: "{{.Month}} {{.Day}}"

number:
  decimal: "."
  thousand: "1000"
  percent: "{{.Number}}%"

nav:
  skip: "Skip to the content"
  label: "Main"
  latest: "Latest"
  browse: "Browse"
  about: "About"
  pages: "Pages"
  previous: "Previous"
  next: "Next"
  page: "Page {{.Number}}"

footer:
  visit: "Visit us"
  hours: "Opening hours"
  feed: "Follow by feed"

home:
  featured: "New on our shelves"
  read: "See all the books"
  more: "More from our booksellers"
  empty_title: "The shelves are being filled"
  empty: "Our first recommendations are on their way. Do look in again soon."

post:
  by: "Chosen by"
  books:
    one: "{{.Count}} book"
    other: "{{.Count}} books"
  no_books: "The books for this post are still being chosen."
  related: "You might also like"
  tags: "Tags"
  preview: "This is a preview. Only people with this link can see it."
  preview_unsaved: "This is a preview of what is in the editor. It is not saved, and only you can see it."

book:
  recommended: "Why we recommend it"
  in: "Recommended in"
  publisher: "Publisher"
  year: "Year"
  isbn: "ISBN"
  untitled: "Details to follow"

offer:
  checked: "Checked {{.When}}"
  ask: "Ask us for price and stock"
  buy: "Buy online"
  reserve: "Reserve"
  order: "Order it"
  updated: "{{.Title}} is now: {{.Offer}}."

stock:
  counted:
    one: "{{.Count}} in stock"
    other: "{{.Count}} in stock"
  in_stock: "In stock"
  on_order: "On order"
  sold_out: "Sold out"
  unknown: "Ask about stock"

shelf:
  tag: "Tag"
  bookseller: "The picks of"
  author: "Books we recommend by"
  booksellers: "Booksellers"

search:
  title: "Search"
  label: "Search our recommendations"
  hint: "Title, author or ISBN"
  books: "Books"
  posts: "Posts"
  nothing: "Nothing matches “{{.Query}}”. Try fewer words, or ask us in the shop."
  too_long: "A search may have up to {{.Limit}} characters."

reserve:
  title: "Reserve and collect"
  intro: "We will put it aside for you. There is no account to make, and you pay when you collect."
  order_intro: "We have no copy on the shelf just now, but we can order one for you. You pay when you collect."
  just_sold: "We have just checked, and there is no copy on the shelf. Shall we order one for you?"
  name: "Your name"
  contact: "E-mail address or phone number"
  privacy:
    one: "We use these only for this reservation, and erase them {{.Count}} day after it closes."
    other: "We use these only for this reservation, and erase them {{.Count}} days after it closes."
  submit: "Reserve this book"
  submit_order: "Order it for me"
  bad_name: "Give your name, in up to {{.Limit}} characters."
  bad_contact: "Give one e-mail address or one phone number, so that we can reach you."
  too_many: "That is a lot of requests in a short time. Please try again later, or call the shop."
  failed: "Your request could not be saved just now. Please send it again in a moment."

status:
  title: "Your reservation"
  shelf: "We have a copy, and are putting it aside. We will tell you when it is ready."
  order: "We will order it, and tell you when it is ready."
  confirm: "We could not check the stock just now. A bookseller will look, and get back to you."
  ready: "Your book is ready to collect."
  collected: "You have collected this book. Happy reading!"
  cancelled: "This reservation is cancelled."
  book: "Book"
  number: "Number"
  asked: "Requested"
  price: "Price shown"
  new_price: "Price when we checked"
  keep: "Keep this page’s address: it is private, and shows how your reservation stands."
  cancel: "Cancel this reservation"

mail:
  ready_subject: "Your book is ready at {{.Shop}}"
  ready_body: "Hello,\n\n“{{.Title}}” is ready for you to collect.\n\nTo see or cancel your reservation:\n{{.Link}}"
  new_subject: "New reservation {{.Number}}"
  new_body: "A visitor has asked for “{{.Title}}” (ISBN {{.ISBN}}).\n\n{{.Link}}"

error:
  not_found_title: "Not on our shelves"
  not_found: "There is no page at this address. It may have moved, or never have been."
  refused_title: "That did not go through"
  refused: "The request could not be accepted. Go back, and try again from our own page."
  too_large: "That is more than this page accepts."
  broken_title: "Something has gone wrong"
  broken: "The fault is ours. Please try again in a moment."
  home: "Back to the front page"

field:
  title: "The title"
  slug: "The address"
  intro: "The introduction"
  byline: "The byline"
  tag: "A tag"
  note: "The note on {{.ISBN}}"
  blurb: "The description"
  author: "A name"
  name: "The name"

invalid:
  too_long: "{{.Field}} has {{.Length}} characters; the limit is {{.Limit}}."
  no_post_title: "Give the post a title."
  too_many_tags: "There are {{.Number}} tags; the limit is {{.Limit}}."
  empty_tag: "The tag “{{.Tag}}” needs a letter or a digit."
  too_many_books: "The post has {{.Number}} books; the limit is {{.Limit}}."
  value: "That value cannot be read."
  no_book_title: "Give the book a title."
  too_many_authors: "There are {{.Number}} authors; the limit is {{.Limit}}."
  isbn: "That is not an ISBN: {{.Reason}}."
  isbn_taken: "The shop has this ISBN already, as “{{.Title}}”. Correct it on its own page."
  picture_gone: "The picture was never saved, and has since been removed. Choose it again, or go on without it."
  email: "“{{.Email}}” is not an e-mail address."
  role: "Choose editor or admin."
  password: "A password needs from {{.Least}} to {{.Limit}} characters."

duration:
  day:
    one: "{{.Count}} day"
    other: "{{.Count}} days"
  hour:
    one: "{{.Count}} hour"
    other: "{{.Count}} hours"
  minute:
    one: "{{.Count}} minute"
    other: "{{.Count}} minutes"
  second:
    one: "{{.Count}} second"
    other: "{{.Count}} seconds"
  millisecond:
    one: "{{.Count}} millisecond"
    other: "{{.Count}} milliseconds"

admin:
  menu: "Admin"
  today: "Today"
  posts: "Posts"
  books: "Books"
  reservations: "Reservations"
  freshness: "Freshness"
  staff: "Staff"
  account: "Account"
  sign_out: "Sign out"
  not_saved: "Nothing is saved yet, and nothing is lost."
  sure: "Yes, I am sure"
  save: "Save"
  all: "All"
  status: "Status"
  filter: "Filter"
  title: "Title"
  indeed: "Yes"
  write: "Write a post"
  email: "E-mail address"
  stock_unknown: "Stock unknown"
  action_on: "{{.Action}}: {{.Title}}"

ago:
  never: "never"
  now: "just now"
  minutes:
    one: "{{.Count}} minute ago"
    other: "{{.Count}} minutes ago"
  hours:
    one: "{{.Count}} hour ago"
    other: "{{.Count}} hours ago"
  days:
    one: "{{.Count}} day ago"
    other: "{{.Count}} days ago"

done:
  saved: "Saved."
  saved-draft: "Saved as a draft. Visitors cannot see it."
  saved-published: "Saved. The post is published."
  saved-scheduled: "Saved. The post will appear at the time you chose."
  saved-trash: "Saved. The post is still in the trash."
  trashed: "The post is in the trash. You can restore it from here."
  restored: "The post is out of the trash."
  deleted: "The post is deleted."
  revision: "The earlier version is restored."
  refreshed: "The supplier has answered, so this is up to date."
  vanished-confirmed: "Their prices are removed. A book gets its price back if the supplier lists it again."
  new: "The reservation is open again."
  ready: "Marked as ready."
  collected: "Marked as collected."
  cancelled: "The reservation is cancelled."
  password: "Your password is changed, and your other browsers are signed out."
  staff-added: "The account is ready. Give your colleague the password in person."
  staff-removed: "The account is removed."
  signed-out: "You are signed out."

warning:
  saved-unscheduled: "Saved as a draft. The day and time do not count until you press Schedule."
  refreshing: "The supplier is slow. The new prices will appear when it answers."
  refresh-failed: "The supplier did not give a usable answer, so the prices that we had are kept."
  refresh-vanished: "The supplier has stopped listing a book that it had. The last known price is kept until it says so again."
  no-supplier: "There is nothing to check prices with: no supplier is set up."
  overtaken: "A colleague has just saved this post, so nothing was restored. Look at their version first."
  already-closed: "That reservation had just been closed, by the visitor or a colleague."

login:
  sign_in: "Sign in"
  password: "Password"
  carried: "You were signed out, but your words are safe. Sign in to go back to them. A file or a password must be given again."
  forgotten: "Forgotten your password? An admin can give you a new one."
  wrong: "That e-mail address and password do not match."
  too_many:
    one: "Too many tries. Wait {{.Count}} minute, and try again."
    other: "Too many tries. Wait {{.Count}} minutes, and try again."
  no_database: "The database is not answering. Try again in a moment."
  held: "Something went wrong on our side. All that you typed is held in this page: keep it open, and try again in a moment."
  try_again: "Try again"

today:
  attention: "Needs attention"
  nothing: "Nothing at all. A good moment to recommend something."
  recent: "Last worked on"
  no_posts: "No posts yet."
  reservations:
    one: "{{.Count}} new reservation"
    other: "{{.Count}} new reservations"
  reservations_why: "Visitors are waiting to hear from you."
  unsent:
    one: "{{.Count}} mail not sent yet"
    other: "{{.Count}} mails not sent yet"
  unsent_why: "The mail server is not taking them. They are tried again and again."
  last_error: "The last error: {{.Reason}}"
  unreached:
    one: "{{.Count}} visitor could not be mailed"
    other: "{{.Count}} visitors could not be mailed"
  unreached_why: "Their book is ready. Tell them another way."
  down: "The supplier is not answering"
  down_why: "Visitors see the last known prices, with their dates."
  vanished:
    one: "The supplier has stopped listing {{.Count}} book"
    other: "The supplier has stopped listing {{.Count}} books"
  vanished_fault: "So many at once looks like a fault on its side, so they keep their prices. They are asked for again by themselves."
  vanished_why: "A book loses its price if the supplier says so again in a few minutes."
  notices: "The supplier’s change notices are broken"
  dismiss: "Dismiss this warning"
  odd: "Some prices changed oddly"
  odd_why: "Check them with the supplier. Visitors see the new price, or none if it is 0."
  from_to: "from {{.From}} to {{.To}}"
  accept: "Accept these prices"
  rejected: "An edit of the settings was rejected"
  rejected_why: "The settings from before it are still in force."
  untitled:
    one: "{{.Count}} published book without a title"
    other: "{{.Count}} published books without a title"
  untitled_why: "Enter the details by hand."
  failing:
    one: "{{.Count}} book could not be checked"
    other: "{{.Count}} books could not be checked"
  failing_why: "They keep their last known price, and will be tried again."
  sold_out:
    one: "Published, with {{.Count}} book sold out."
    other: "Published, with {{.Count}} books sold out."
  more_posts:
    one: "{{.Count}} more post"
    other: "{{.Count}} more posts"
  more_posts_why: "Published, with a book sold out."

post_status:
  draft: "Draft"
  scheduled: "Scheduled"
  published: "Published"
  trash: "Trash"

post_list:
  search: "Title, byline or tag"
  sold_out: "With sold-out books"
  empty: "No posts here."
  restore: "Restore"
  saved: "saved {{.Ago}}"
  by: "by"
  appears: "appears {{.When}}"

editor:
  new: "New post"
  bring_back: "Bring it back"
  discard: "Discard it"
  unsaved: "Not saved yet"
  title_hint: "What is this shelf about?"
  intro: "Introduction"
  intro_hint: "A blank line starts a paragraph. *Stars* make italics, **two** make bold, and [words](https://…) make a link."
  preview: "Preview"
  save_draft: "Save draft"
  publish: "Publish"
  unpublish: "Unpublish"
  details: "Details"
  tags_hint: "With commas between them."
  slug: "Address"
  slug_hint: "After /posts/. Leave it empty to use the title. Old addresses keep working."
  header: "Header picture"
  picture_hint: "Optional: a JPEG, PNG or WebP of up to 15 MB."
  picture_alt: "The picture in use"
  remove_picture: "Remove this picture"
  tools: "More with the saved post"
  its_page: "Its page:"
  private_link: "A private link, to show somebody:"
  refresh: "Refresh prices now"
  export: "Export the books"
  trash: "Move to the trash"
  restore: "Restore from the trash"
  delete: "Delete for good"
  delete_warning: "The post and all its earlier versions will be gone."
  add_book: "Add a book"
  add: "Add"
  find_hint: "Type a title or an author to search, or type or scan an ISBN. Then press Enter."
  scan_hint: "Type or scan an ISBN, and press Enter."
  lists: "Paste a list, or upload a file"
  paste: "A list with ISBNs in it"
  file: "Or a file"
  file_hint: "Text, CSV or Excel (xlsx), up to 10 MB. A post holds up to 500 books."
  add_list: "Add these books"
  filling: "Looking it up. Carry on: it will fill in by itself."
  unknown: "No source knows this book. Open it to enter its details."
  drag: "Drag to move"
  up: "Move up"
  down: "Move down"
  remove: "Remove"
  note_on: "Your note on {{.Title}}"
  note_hint: "Why should somebody read it?"
  added:
    one: "Added {{.Count}} book."
    other: "Added {{.Count}} books."
  repeated:
    one: "Already in the post: {{.Count}} book."
    other: "Already in the post: {{.Count}} books."
  note_column: "The text of the column “{{.Column}}” will be published as the books’ notes. Read them before you publish."
  skipped: "Skipped: {{.Number}}"
  more_skipped:
    one: "and {{.Count}} more"
    other: "and {{.Count}} more"
  found: "Books found"
  books_waiting: "There were books waiting to be added. Look over the list, then press the button again."
  books_stuck: "There is something under “Add a book” that could not be added. Correct it or empty its box, then press the button again."
  no_isbn: "No ISBN was found in that."
  too_many: "That would make {{.Number}} books, and a post holds up to {{.Limit}}, so none was added. Split the list."
  notes_unused: "The list has notes for books that were in the post already. Those were not used: copy them across if you want them."
  no_search: "no source of books that can be searched is set up"
  long_search: "a search may have up to {{.Limit}} characters"
  slow_search: "the supplier is taking too long"
  search_failed: "The search did not work: {{.Reason}}. You can still add books by ISBN."
  nothing_found: "Nothing was found for “{{.Query}}”."

script:
  offline: "That did not work. You may be offline, or signed out: saving the post will sort it out, and keeps your words."
  searching: "Searching for “{{.Query}}”…"
  not_added: "Not added: {{.Numbers}}"
  too_large: "That file is far too large. Choose a smaller one."
  moved: "{{.Title}} is now number {{.Number}} of {{.Total}}."
  removed: "{{.Title}} is removed."
  put_back: "Put back “{{.Title}}”"
  unsaved: "There is unsaved work on “{{.Title}}” from {{.When}}."
  untitled: "a new post"

schedule:
  title: "Publish later"
  day: "Day"
  time: "Time"
  zone: "On the shop’s clocks: {{.Zone}}."
  submit: "Schedule"
  now: "Publish now"
  passed: "That time has passed. Choose a later one, or clear it and publish now."
  incomplete: "Choose both the day and the time at which the post is to appear."
  skipped: "There is no {{.Time}} on that day in {{.Zone}}, because the clocks go forward. Choose another time."

conflict:
  saved: "saved this post while you were writing."
  advice: "Yours is not saved yet. What differs is marked. Keep one version, or copy from theirs into the form below and then save."
  mine: "Yours"
  theirs: "Theirs, from {{.When}}"
  keep_and_publish: "Keep mine, and show it to visitors now"
  keep_mine: "Keep mine"
  keep_theirs: "Keep theirs"
  theirs_stays: "Theirs stays under Earlier versions."

versions:
  title: "Earlier versions"
  list: "Versions"
  back: "Back to the post"
  number: "Version {{.Number}}"
  shown: "Version {{.Number}}, from {{.When}}"
  current: "This is the post as it stands."
  restore: "Restore this version"
  marked: "What differs from the present one is marked."
  picture: "Picture"
  picture_alt: "The header picture"
  appears: "Appears {{.When}}"

book_list:
  enter: "Enter a book by hand"
  failing: "Failing"
  vanished: "Unlisted"
  untitled: "No title"
  empty: "No books here."
  in_posts:
    one: "in {{.Count}} post"
    other: "in {{.Count}} posts"
  checked: "Checked {{.Ago}}"
  vanished_intro: "The supplier had these books, and now says that it does not. Each keeps its last known price until the supplier says so again, or for as long as most books are affected."
  vanished_row: "The supplier has stopped listing it."
  confirm: "They are really gone"
  confirm_warning: "Every book that the supplier has stopped listing loses its price and stock. The books stay in their posts."

book_page:
  vanished: "The supplier has stopped listing this book. It keeps its last known price for now, and will be asked for again."
  failed:
    one: "The last {{.Count}} check failed: {{.Reason}}"
    other: "The last {{.Count}} checks failed: {{.Reason}}"
  missing: "The supplier does not have this book."
  offer: "Offer"
  checked: "Checked"
  correct: "Correct it"
  correct_hint: "What you change here stays, whatever the supplier says later. Empty a box to go back to the supplier’s words."
  posts: "In these posts"
  no_posts: "None yet. Add it to a post by its ISBN."
  more_posts: "These are the ten last worked on."
  refresh: "Refresh now"
  next: "Next refresh"
  from: "From {{.When}}."
  changes: "Changes"
  judging:
    one: "{{.Rate}}, judging by {{.Count}} check and the rest of the shop"
    other: "{{.Rate}}, judging by {{.Count}} checks and the rest of the shop"
  seen: "Seen"
  outdated: "Outdated now?"
  chance: "A chance of about {{.Percent}}"
  history: "Every check"
  when: "When"
  found: "Found"
  changed: "Changed"
  times_a_day: "About {{.Number}} times a day"
  daily: "About once a day"
  every_days: "About every {{.Number}} days"
  seldom: "Hardly ever"

book_form:
  title: "Enter a book"
  authors: "Authors, one on each line"
  blurb: "Description"
  cover: "Cover"
  price: "Price in {{.Currency}}"
  price_hint: "Price and stock from here are shown for as long as the supplier has none."
  stock: "Stock"
  corrected: "In the shop’s own words."

desk:
  empty: "No reservations here."
  erased: "The visitor’s details have been erased."
  number: "No. {{.Number}}"
  saw: "saw"
  saw_none: "saw no price"
  checked_price: "(the supplier then said {{.Price}})"
  no_mail: "gets no mail, so tell them yourself"
  undelivered: "The mail to them could not be delivered, so tell them another way."
  unsent: "The mail to them has not gone yet. It will be tried again."

reservation_status:
  new: "New"
  ready: "Ready"
  collected: "Collected"
  cancelled: "Cancelled"

reservation_move:
  new: "Open again"
  ready: "Ready"
  collected: "Collected"
  cancelled: "Cancel"

reservation_task:
  shelf: "Put aside"
  order: "Order it"
  confirm: "Check the stock"

freshness:
  title: "How fresh are our prices?"
  rejected: "An edit of the settings was rejected, so those below are still in force."
  outdated: "of the prices or stock levels on show are likely to be out of date right now"
  too_soon: "Too soon"
  too_soon_why: "to estimate how often a price on show is out of date"
  calls:
    one: "call to the supplier in 30 days, of which {{.Failed}} failed"
    other: "calls to the supplier in 30 days, of which {{.Failed}} failed"
  by_day: "Calls to the supplier, day by day"
  ages: "When each book was last checked"
  old_copy: "An old copy matters little if nobody looks at it."
  book_history: "Each book’s own history is on its page under Books."
  settings: "The settings in force"
  settings_hint: "They are set in the file cache.yaml. A change applies within seconds."
  demo: "The history behind these figures is demo data."

health:
  ok: "Working"
  paused: "Resting"
  failing: "Failing"
  none: "No supplier"

health_meaning:
  ok: "The supplier is being called as usual"
  paused: "The supplier has asked us to wait before calling again"
  failing: "The supplier gives no usable answer; we try it now and then"
  none: "is set up, so the only prices are those entered by hand"

chart:
  calls_label: "Calls on each of the last {{.Days}} days, at most {{.Most}}. The table below has the numbers."
  calls:
    one: "{{.Count}} call"
    other: "{{.Count}} calls"
  answered: "Answered"
  failed: "Failed"
  numbers: "The numbers"
  day: "Day (UTC)"
  calls_column: "Calls"
  ages_label: "Books by the age of their copy."
  timeline_label: "This book’s checks over time. The table below lists them."
  now: "Now"
  unchanged: "No change"
  changed: "Had changed (large dot)"
  curves_label: "Calls a day against the share of wrong displays, for each policy. The tables below have the numbers."
  wrong: "Wrong"
  calls_a_day: "Calls a day"
  here: "We are here"

what_if:
  short: "What if"
  title: "What if we changed the settings?"
  back: "Back to freshness"
  too_little: "There is too little history to tell. It takes some visits to published posts, and at least {{.Needed}} checks of books to learn from; so far there are {{.Number}}."
  chart: "Calls against wrong prices"
  explanation:
    one: "Each line is one way of choosing what to refresh, simulated with our own posts, how often they are read, and how often their books change, at {{.Count}} book a call. Lower is more often right; further left is cheaper."
    other: "Each line is one way of choosing what to refresh, simulated with our own posts, how often they are read, and how often their books change, at {{.Count}} books a call. Lower is more often right; further left is cheaper."
  paste: "To paste in cache.yaml"
  present: "In force now"
  settings: "Settings"

policy_name:
  probability: "Probability"
  ttl: "Fixed age (ttl)"
  adaptive: "Adaptive"
  budget: "Budget"

policy_meaning:
  probability: "Each book that is looked at may be checked; the older its copy, the likelier."
  ttl: "A book that is looked at is checked once its copy reaches a set age."
  adaptive: "Books that change often are checked sooner than books that seldom do."
  budget: "A set number of calls a day go to the books that are both read and changing."

role:
  editor: "Editor"
  admin: "Admin"

account:
  all: "Accounts"
  add: "Add a colleague"
  name: "Name"
  name_hint: "New posts are signed with it."
  role: "Role"
  editor: "Editor: posts, books, reservations"
  admin: "Admin: accounts as well"
  first_password: "A first password"
  reset_password: "A new password, if they need one"
  remove: "Remove this account"
  remove_warning: "They are signed out at once. Their posts stay."
  own: "Your account"
  own_password: "Your password"
  signed_in: "You are signed in as {{.Email}}."
  current: "Your present password"
  new_password: "A new password"
  password_hint: "At least {{.Least}} characters. A few unrelated words make a good one."
  change: "Change it"
  wrong_current: "That is not your present password."

mail_error:
  sender: "the shop's name and address cannot be put in a mail"
  recipient: "the address cannot be put in a mail"
  unconfirmed: "the mail server took the mail but did not confirm it"
  refused: "the mail server answered: {{.Reply}}"
  unreachable: "the connection to the mail server failed ({{.Detail}})"
