# Demo data: the demo shop's posts. Each book's id is one from catalogue.yaml, and intros are Markdown.
# {picture} stands for the demo's one picture.

- title: "Twelve books for the long nights"
  byline: "The fiction desk (demo)"
  tags: [Comfort reads, Classics, Gifts]
  intro: |-
    It is dark by four, the shop door sticks, and somebody has put a mince pie on the returns trolley. This is our favourite time of year to be asked what to read.

    {picture}

    Half of these twelve will warm you up. The other half are so *thoroughly* cold that your own sitting room will feel tropical.
  books:
    - id: christmas-carol
      note: "You know the story, but you may not know how good the jokes are. Start on the twentieth, a stave a night, and you finish on Christmas Eve."
    - id: ethan-frome
      note: "Short enough for one evening and bleak enough for the whole of January. Keep an eye on the pickle dish."
    - id: wuthering-heights
      note: "Come for the romance and stay because you are snowed in, as the narrator does."
    - id: snow-queen
      note: "Gerda is the bravest person on this table, though the little robber girl is the one we would invite to tea."
    - id: frankenstein
      note: "People forget that it begins and ends on the pack ice. They also forget how beautifully the creature talks."
    - id: dubliners
      note: "Save *The Dead* for the first week of January, and its last page for when the house is quiet."
    - id: war-and-peace
      note: "For those who have the Russian, and those who have resolved to get it. The Christmas sleigh ride is worth the grammar."
    - id: worst-journey
      note: "It gets so cold that their teeth crack. We have not complained about the stockroom since."
    - id: gawain
      note: "Nobody knows who wrote it, but they had certainly slept out in sleet. The feasts are as good as the frosts."
    - id: antiquary
      note: "Several were first read to friends by candlelight at Christmas. Do not try the one about the whistle in a twin room."
    - id: little-women
      note: "It opens on a Christmas without presents and is the warmest thing we stock. We still have not forgiven Amy."
    - id: willows
      note: "Turn to the chapter where Mole smells his old home in the snow, and have a handkerchief ready for the field-mice."

- title: "Love, eventually"
  byline: "The fiction desk (demo)"
  tags: [Classics, In translation]
  intro: |-
    Nobody in these books says what they feel before the last fifty pages, and we would not have it any other way.

    Not every one ends in a wedding. Ask at the desk if you need to know first; we will whisper.
  books:
    - id: pride
      note: "The one we press on people who think that they will not like it. They are usually back within the week for another."
    - id: persuasion
      note: "Contains the finest letter ever written while pretending to write a different letter."
    - id: jane-eyre
      note: "The great moment is when she walks out. Everything she gets afterwards, she gets on her own terms."
    - id: north-and-south
      note: "For anyone who has worn out their Austen and would like the same pleasure with more smoke."
    - id: room-with-a-view
      note: "Sunshine in paperback form. The bathing scene cheers us up just by being on the shelf."
    - id: cleves
      note: "In French, slim, and as tense as a thriller. Our reading group argued about the ending until the lights went off."
    - id: cyrano
      note: "In the original verse, which begs to be declaimed. You will laugh for four acts and be useless after the fifth."
    - id: betrothed
      note: "Every Italian had to read it at school, so you have the advantage of coming to it for fun."
    - id: madding-crowd
      note: "Hardy in an unusually merciful mood. Also a warning against sending valentines as a joke."

- title: "Crimes of long standing"
  byline: "The front counter (demo)"
  tags: [Mystery, Classics]
  intro: |-
    Before the fingerprint kit and the troubled inspector with a record collection, there were these. The trails are more than a century old and **still warm**.
  books:
    - id: moonstone
      note: "Worth it for the steward alone, who consults Robinson Crusoe as other people do their horoscope."
    - id: baskervilles
      note: "The place to start with Holmes, even though he is missing for much of it. The moor does the work."
    - id: father-brown
      note: "Twelve puzzles, each the length of a bath. Begin with The Blue Cross."
    - id: lupin
      note: "He is arrested in the first story, which slows him down not at all. Easy French, if yours is rusty."
    - id: crime-and-punishment
      note: "You know who did it from the start. The suspense is in the magistrate's friendly little chats."
    - id: lady-audley
      note: "Victorian parents disapproved and Victorian libraries could not keep it in. You may end up on her side."
    - id: thirty-nine-steps
      note: "Buy it with a train ticket to Scotland and you will have finished by the border."
    - id: therese-raquin
      note: "A film noir some seventy years early, in French. The mother-in-law's stare will stay with you."

- title: "One more chapter, then lights out"
  byline: "The children's corner (demo)"
  tags: [Children, Gifts]
  intro: |-
    A bedtime book has two listeners to please, and one of them has been at work all day. These have all been tested on our Saturday story carpet.

    They are old books, with the odd old attitude, so read a page ahead. And do the voices.
  books:
    - id: alice
      note: "Children take the nonsense calmly; it is the grown-ups who need it explained. From about six."
    - id: secret-garden
      note: "Start it in February and you will both be out looking for green shoots by March."
    - id: green-gables
      note: "For the child whose school report mentions talking. Take a deep breath before Anne's speeches."
    - id: treasure-island
      note: "The apple barrel chapter has never once got anybody to sleep. From about eight."
    - id: five-children
      note: "Nesbit knows exactly how brothers and sisters quarrel. One wish makes one bedtime."
    - id: pinocchio
      note: "Far wilder than the cartoon. Be ready for what happens to the cricket."
    - id: heidi
      note: "Have some bread and cheese in the house, because you will be asked to toast it."
    - id: nils
      note: "Commissioned as a geography textbook, and surely the only one that children have begged for."
    - id: grimm
      note: "Choose your tale in advance, as some end very firmly. The Bremen musicians are always safe."
    - id: willows
      note: "Toad is the best part that a parent will ever be offered. Give it everything."

- title: "Going a long way round"
  byline: "The front counter (demo)"
  tags: [Journeys, In translation]
  intro: |-
    Our travel shelf is next to the radiator, which tells you how we like to travel. Here are eight journeys by ship, horse, elephant and straw sandal, hardly any of which go to plan.
  books:
    - id: odyssey
      note: "The monsters take up less room than you remember, and the homecoming more. The old dog gets us every time."
    - id: crusoe
      note: "We have given it nearly its full title, and had to order a longer shelf label. Oddly soothing on pottery and goats."
    - id: moby-dick
      note: "Nobody warns you that it is funny. Do not skip the chapter on chowder."
    - id: eighty-days
      note: "In French, and brisk as a timetable. There is no balloon, whatever the films have told you."
    - id: narrow-road
      note: "The Japanese text, small enough for a coat pocket. Best read one stopping place at a time."
    - id: journey-west
      note: "The first seven chapters are pure mischief, and the pilgrimage has not even begun."
    - id: rocky-mountains
      note: "Real letters to her sister at home, featuring a one-eyed desperado who recites poetry."
    - id: quixote
      note: "The windmills are over in a couple of pages. What lasts is two friends talking on the road."

- title: "Not to be read in the quiet carriage"
  byline: "The front counter (demo)"
  tags: [Comfort reads, Gifts]
  intro: |-
    Jokes are supposed to go off, like milk. These have kept for a century or more, and each has made one of us snort while minding the till.
  books:
    - id: three-men
      note: "Open it at Uncle Podger hanging a picture. If you do not laugh, we will find you something else."
    - id: nobody
      note: "You begin by laughing at Mr Pooter and end up ready to fight anyone who does."
    - id: earnest
      note: "Ninety minutes without a wasted line. Buy two and share out the parts."
    - id: candide
      note: "A catastrophe on every page, and then the best gardening advice ever given."
    - id: bras-cubas
      note: "Dedicated to the first worm to gnaw his corpse, and it only gets cheekier. It could have been written last year."
    - id: botchan
      note: "A present for any new teacher, who can at least be glad of no grasshoppers in the bed."
    - id: dead-souls
      note: "Each landowner is more dreadful than the last, and you have met them all."
    - id: svejk
      note: "Is he a fool or a genius? Hašek died before finishing, so you will have to decide."

- title: "Finished by bedtime"
  byline: "The fiction desk (demo)"
  tags: [Short reads, In translation]
  intro: |-
    If your bookmark has not moved since the summer, the cure is to *finish* something. Any of these can be started after supper.

    Short does not mean slight: you will be thinking about them long after the doorstops have faded.
  books:
    - id: metamorphosis
      note: "The change is over by the end of the first sentence. The real horror is how the family adjusts."
    - id: yellow-wallpaper
      note: "Half an hour to read, and you will want plain walls for the rest of your life."
    - id: bartleby
      note: "Gives you one perfect sentence to use at work. We accept no responsibility."
    - id: garden-party
      note: "Virginia Woolf admitted to being jealous of this writing. Read Miss Brill and you will see why."
    - id: lady-with-dog
      note: "It stops just where another writer would have started, and is exactly the right length."
    - id: rashomon
      note: "A few pages of rain and bad choices. The film borrowed its gate, and took the plot from another of his stories."
    - id: passing
      note: "Every polite conversation has a trapdoor in it. You will read the last chapter twice."
    - id: dalloway
      note: "The longest here, so begin at lunch. Let the sentences carry you and listen for Big Ben."

- title: "Doorstops that earn their keep"
  byline: "The fiction desk (demo)"
  tags: [Classics, In translation]
  intro: |-
    Page for page, these are the cheapest entertainment in the shop. Give each a hundred pages to settle in, and after that you will resent having to go out.

    We can supply a stronger bag.
  books:
    - id: middlemarch
      note: "It seems to have been rewritten each time we go back to it. At forty we even felt sorry for Casaubon."
    - id: monte-cristo
      note: "The fastest twelve hundred pages that we sell. Accept no abridgement."
    - id: miserables
      note: "You have our permission to skim the convent. You do not have it to skim the bishop."
    - id: genji
      note: "A thousand years old, and alert to every shade of waiting for a reply to a message."
    - id: red-chamber
      note: "Keep the family tree to hand for the first ten chapters. After that you simply live there."
    - id: bleak-house
      note: "Read the first page, the one with the fog, standing here in the shop. It sells itself."
    - id: war-and-peace
      note: "The chapters are tiny and there are about as many as days in the year. You see what we are suggesting."
    - id: moby-dick
      note: "Treat the digressions as the voyage and the plot as the weather, and it all makes sense."

- title: "Monsters, machines and other futures"
  byline: "The fiction desk (demo)"
  tags: [Mystery, Short reads]
  intro: |-
    Most of what is on our horror and science fiction shelves is descended from these seven. The ancestors turn out to be stranger than the family, and generally thinner.
  books:
    - id: dracula
      note: "The long one of the bunch, told in diaries and telegrams. Evil is defeated largely by Mina's typing."
    - id: carmilla
      note: "A quarter of a century ahead of the Count, and a good deal more seductive."
    - id: frankenstein
      note: "Begun at eighteen, on a wet holiday. Recommended to anyone who builds clever things for a living."
    - id: time-machine
      note: "Stay on for the last beach, under a dying red sun. Nobody has bettered it."
    - id: rur
      note: "The robots are grown in vats and the managers are very pleased with the figures. It has not dated enough."
    - id: sultanas-dream
      note: "A dozen sparkling pages from Bengal, with flying cars. She wrote it to surprise her husband."
    - id: metamorphosis
      note: "The only monster here who hides under the sofa to spare people's feelings."

- title: "For the bedside table"
  byline: "The front counter (demo)"
  tags: [Gifts, Short reads, In translation]
  intro: |-
    Some books are for getting through and some are for keeping within reach. These are good company for ten minutes at a time, and make fine presents for the person who has read everything.
  books:
    - id: kalila
      note: "The Arabic text of fables that have travelled from India to almost everywhere. Each story has another folded inside it."
    - id: meditations
      note: "Never meant for publication, which is why it does not preach. Useful before a difficult meeting."
    - id: essays
      note: "Open it anywhere and find a friend who changes his mind in front of you."
    - id: walden
      note: "He can be insufferable, and then he describes the ice on the pond and you forgive him."
    - id: douglass
      note: "The one here that you will not manage to put down after ten minutes. We know no better account of what reading is for."
    - id: gitanjali
      note: "Written as prayers, but no faith is required. One each morning lasts a season."
    - id: dickinson
      note: "They look as small and harmless as hymns. Two a night is the safe dose."
    - id: narrow-road
      note: "Prose and haiku by turns, for a reader of Japanese who likes to fall asleep somewhere new."

- title: "Too old for the children's corner?"
  byline: "The children's corner (demo)"
  tags: [Children, Journeys, Classics]
  intro: |-
    Somewhere around twelve, our regulars start edging towards the other shelves and pretending not to know us. We do not take it personally.

    Here is what we slip them on the way out: grown-up books with the *pace* of the ones that they are leaving.
  books:
    - id: baskervilles
      note: "Frightening in just the right amount, and there are fifty-six short stories waiting afterwards."
    - id: jane-eyre
      note: "It starts with a furious ten-year-old being treated unfairly. No young reader has ever needed more persuading."
    - id: time-machine
      note: "Short, odd and excellent for starting arguments at dinner."
    - id: treasure-island
      note: "If it was read to you at eight, read it yourself now and see how much you like the villain."
    - id: monte-cristo
      note: "For the one who only respects enormous books. Prison break, treasure, disguises: that is the summer sorted."
    - id: little-women
      note: "Every future writer we have served has wanted Jo's attic, and her apples."
    - id: three-men
      note: "Proof that the Victorians were just as silly as your friends."
