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

invalid:
  too_long: "{{.Field}} has {{.Length}} characters; the limit is {{.Limit}}."
  no_post_title: "Give the post a title."
  too_many_tags: "There are {{.Number}} tags; the limit is {{.Limit}}."
  empty_tag: "The tag “{{.Tag}}” needs a letter or a digit."
  too_many_books: "The post has {{.Number}} books; the limit is {{.Limit}}."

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
