# Demo data: public-domain classics for the demo shop, which gives them made-up ISBNs.
# A year is that of first publication, approximate for the oldest books and left out for Homer.

- id: christmas-carol
  title: "A Christmas Carol"
  authors: ["Charles Dickens"]
  year: 1843
  description: "Four ghosts work a night shift to improve one employer."

- id: ethan-frome
  title: "Ethan Frome"
  authors: ["Edith Wharton"]
  year: 1911
  description: "A New England farmer, his wife, her cousin and the worst sledging trip in literature."

- id: wuthering-heights
  title: "Wuthering Heights"
  authors: ["Emily Brontë"]
  year: 1847
  description: "Two Yorkshire households make each other miserable for two generations, with weather to match."

- id: snow-queen
  title: "The Snow Queen"
  authors: ["Hans Christian Andersen"]
  year: 1844
  description: "A boy gets a splinter of mirror in his heart, and the girl next door goes to the Arctic to fetch him."

- id: frankenstein
  title: "Frankenstein"
  authors: ["Mary Shelley"]
  year: 1818
  description: "A student finishes his project, takes one look at it and runs away."

- id: dubliners
  title: "Dubliners"
  authors: ["James Joyce"]
  year: 1914
  description: "Fifteen stories of people who very nearly do something."

- id: war-and-peace
  title: "Война и мир"
  authors: ["Лев Толстой"]
  year: 1869
  description: "War and Peace, in Russian: Napoleon invades, and several families still have to get their children married."

- id: worst-journey
  title: "The Worst Journey in the World"
  authors: ["Apsley Cherry-Garrard"]
  year: 1922
  description: "Three of Scott's men cross the Antarctic night for penguin eggs, and the museum barely says thank you."

- id: gawain
  title: "Sir Gawain and the Green Knight"
  authors: []
  year: 1390
  description: "A Christmas party game involves an axe, and the return match is in a year."

- id: antiquary
  title: "Ghost Stories of an Antiquary"
  authors: ["M. R. James"]
  year: 1904
  description: "Quiet scholars look into things that they were plainly advised to leave alone."

- id: little-women
  title: "Little Women"
  authors: ["Louisa May Alcott"]
  year: 1868
  description: "Four sisters grow up short of money and never short of opinions."

- id: willows
  title: "The Wind in the Willows"
  authors: ["Kenneth Grahame"]
  year: 1908
  description: "Three sensible animals try to keep a toad off the roads."

- id: pride
  title: "Pride and Prejudice"
  authors: ["Jane Austen"]
  year: 1813
  description: "A rich man proposes very badly and is given half a novel to think about it."

- id: persuasion
  title: "Persuasion"
  authors: ["Jane Austen"]
  year: 1817
  description: "Anne Elliot took good advice at nineteen and has had eight years to regret it."

- id: jane-eyre
  title: "Jane Eyre"
  authors: ["Charlotte Brontë"]
  year: 1847
  description: "A governess finds the ideal employer, apart from the noises upstairs."

- id: north-and-south
  title: "North and South"
  authors: ["Elizabeth Gaskell"]
  year: 1855
  description: "A parson's daughter and a mill owner fall out over industrial relations until they are engaged."

- id: room-with-a-view
  title: "A Room with a View"
  authors: ["E. M. Forster"]
  year: 1908
  description: "A kiss above Florence follows Lucy Honeychurch all the way home to Surrey."

- id: cleves
  title: "La Princesse de Clèves"
  authors: ["Madame de La Fayette"]
  year: 1678
  description: "At a court where everyone has a lover, one woman causes a scandal by telling her husband the truth."

- id: cyrano
  title: "Cyrano de Bergerac"
  authors: ["Edmond Rostand"]
  year: 1897
  description: "The best swordsman in Paris writes his rival's love letters, and they work."

- id: betrothed
  title: "The Betrothed"
  authors: ["Alessandro Manzoni"]
  year: 1827
  description: "A village wedding is postponed by a bully, a famine, a war and the plague."

- id: madding-crowd
  title: "Far from the Madding Crowd"
  authors: ["Thomas Hardy"]
  year: 1874
  description: "A farmer has three suitors, and should have noticed which one is good with sheep."

- id: moonstone
  title: "The Moonstone"
  authors: ["Wilkie Collins"]
  year: 1868
  description: "A looted diamond vanishes after a birthday dinner, and the household takes turns to explain."

- id: baskervilles
  title: "The Hound of the Baskervilles"
  authors: ["Arthur Conan Doyle"]
  year: 1902
  description: "A family curse leaves paw prints, so Holmes sends Watson on ahead."

- id: father-brown
  title: "The Innocence of Father Brown"
  authors: ["G. K. Chesterton"]
  year: 1911
  description: "A small priest with a large umbrella has heard it all before, in confession."

- id: lupin
  title: "Arsène Lupin, gentleman-cambrioleur"
  authors: ["Maurice Leblanc"]
  year: 1907
  description: "A burglar with lovely manners writes ahead to say what he will be taking."

- id: crime-and-punishment
  title: "Crime and Punishment"
  authors: ["Fyodor Dostoevsky"]
  year: 1866
  description: "A former student tests a theory with an axe and finds the flaw in it."

- id: lady-audley
  title: "Lady Audley's Secret"
  authors: ["Mary Elizabeth Braddon"]
  year: 1862
  description: "An idle barrister begins to wonder about his charming new aunt, and about the old well."

- id: thirty-nine-steps
  title: "The Thirty-Nine Steps"
  authors: ["John Buchan"]
  year: 1915
  description: "A man who is bored with London finds a corpse in his flat and takes up running."

- id: therese-raquin
  title: "Thérèse Raquin"
  authors: ["Émile Zola"]
  year: 1867
  description: "Two lovers drown the husband and discover that he takes up more room dead."

- id: alice
  title: "Alice's Adventures in Wonderland"
  authors: ["Lewis Carroll"]
  year: 1865
  description: "A well-brought-up child tries reasoning with adults, several of whom turn out to be playing cards."

- id: secret-garden
  title: "The Secret Garden"
  authors: ["Frances Hodgson Burnett"]
  year: 1911
  description: "Two disagreeable children are greatly improved by weeding."

- id: green-gables
  title: "Anne of Green Gables"
  authors: ["L. M. Montgomery"]
  year: 1908
  description: "They sent for a boy to help on the farm, and have not had a quiet minute since."

- id: treasure-island
  title: "Treasure Island"
  authors: ["Robert Louis Stevenson"]
  year: 1883
  description: "A squire with a secret map lets the ship's cook choose the crew."

- id: five-children
  title: "Five Children and It"
  authors: ["E. Nesbit"]
  year: 1902
  description: "A cross sand-fairy grants a wish a day, and each has gone wrong by teatime."

- id: pinocchio
  title: "The Adventures of Pinocchio"
  authors: ["Carlo Collodi"]
  year: 1883
  description: "A piece of wood is given every chance and takes none of them until the last."

- id: heidi
  title: "Heidi"
  authors: ["Johanna Spyri"]
  year: 1881
  description: "An orphan prescribes goats' milk and altitude for everyone she meets."

- id: nils
  title: "The Wonderful Adventures of Nils"
  authors: ["Selma Lagerlöf"]
  year: 1906
  description: "A horrid boy is shrunk and shown round Sweden by goose."

- id: grimm
  title: "Children's and Household Tales"
  authors: ["Jacob Grimm", "Wilhelm Grimm"]
  year: 1812
  description: "Two philologists assemble the case against going into the woods."

- id: odyssey
  title: "The Odyssey"
  authors: ["Homer"]
  description: "A man takes ten years to get home from the war, and has a story ready."

- id: crusoe
  title: "The Life and Strange Surprizing Adventures of Robinson Crusoe, of York, Mariner: Who Lived Eight and Twenty Years, All Alone in an Un-inhabited Island on the Coast of America, Near the Mouth of the Great River of Oroonoque"
  authors: ["Daniel Defoe"]
  year: 1719
  description: "The title covers most of it, but leaves out the footprint."

- id: moby-dick
  title: "Moby-Dick"
  authors: ["Herman Melville"]
  year: 1851
  description: "A captain pursues a grievance across three oceans while the narrator explains whales."

- id: eighty-days
  title: "Le Tour du monde en quatre-vingts jours"
  authors: ["Jules Verne"]
  year: 1872
  description: "An Englishman circles the globe for a bet and scarcely looks out of the window."

- id: narrow-road
  title: "おくのほそ道"
  authors: ["松尾芭蕉"]
  year: 1702
  description: "The Narrow Road to the Deep North, in Japanese: Bashō walks for five months and keeps his remarks short."

- id: journey-west
  title: "Journey to the West"
  authors: ["Wu Cheng'en"]
  year: 1592
  description: "A monk sets out for India with a pig, a river ogre and a monkey who has already wrecked Heaven."

- id: rocky-mountains
  title: "A Lady's Life in the Rocky Mountains"
  authors: ["Isabella Bird"]
  year: 1879
  description: "A Victorian invalid rides eight hundred miles through Colorado and feels much better."

- id: quixote
  title: "Don Quixote"
  authors: ["Miguel de Cervantes"]
  year: 1605
  description: "A country gentleman reads too much and decides to do something about it."

- id: three-men
  title: "Three Men in a Boat"
  authors: ["Jerome K. Jerome"]
  year: 1889
  description: "Three hypochondriacs and a fox terrier take to the Thames without a tin-opener."

- id: nobody
  title: "The Diary of a Nobody"
  authors: ["George Grossmith", "Weedon Grossmith"]
  year: 1892
  description: "A City clerk records his small triumphs, and paints the bath red."

- id: earnest
  title: "The Importance of Being Earnest"
  authors: ["Oscar Wilde"]
  year: 1895
  description: "Two men lie about their names, and one is appalled to learn that he was telling the truth."

- id: candide
  title: "Candide"
  authors: ["Voltaire"]
  year: 1759
  description: "An optimist is flogged, shipwrecked and caught in an earthquake, all for the best."

- id: bras-cubas
  title: "The Posthumous Memoirs of Brás Cubas"
  authors: ["Machado de Assis"]
  year: 1881
  description: "A gentleman of Rio takes up writing once he is dead and has the time."

- id: botchan
  title: "Botchan"
  authors: ["Natsume Sōseki"]
  year: 1906
  description: "A hot-headed Tokyo teacher goes to the provinces and nicknames the entire staff room."

- id: dead-souls
  title: "Dead Souls"
  authors: ["Nikolai Gogol"]
  year: 1842
  description: "A pleasant stranger tours the provinces buying serfs who exist only on paper."

- id: svejk
  title: "The Good Soldier Švejk"
  authors: ["Jaroslav Hašek"]
  year: 1921
  description: "A dealer in dogs undermines an empire by obeying its orders."

- id: metamorphosis
  title: "The Metamorphosis"
  authors: ["Franz Kafka"]
  year: 1915
  description: "A salesman wakes up as a giant insect and worries about missing his train."

- id: yellow-wallpaper
  title: "The Yellow Wallpaper"
  authors: ["Charlotte Perkins Gilman"]
  year: 1892
  description: "A woman who is ordered to rest takes a close interest in the decorating."

- id: bartleby
  title: "Bartleby, the Scrivener"
  authors: ["Herman Melville"]
  year: 1853
  description: "A Wall Street copyist politely declines, first the work and then everything else."

- id: garden-party
  title: "The Garden Party and Other Stories"
  authors: ["Katherine Mansfield"]
  year: 1922
  description: "The marquee is up, the lilies have come, and a man has died just down the lane."

- id: lady-with-dog
  title: "The Lady with the Dog"
  authors: ["Anton Chekhov"]
  year: 1899
  description: "A practised adulterer goes to Yalta and has the bad luck to fall in love."

- id: rashomon
  title: "Rashōmon"
  authors: ["Ryūnosuke Akutagawa"]
  year: 1915
  description: "A dismissed servant shelters under a ruined gate and reviews his principles."

- id: passing
  title: "Passing"
  authors: ["Nella Larsen"]
  year: 1929
  description: "Two childhood friends meet again on a hotel roof, and one has a husband who thinks she is white."

- id: dalloway
  title: "Mrs Dalloway"
  authors: ["Virginia Woolf"]
  year: 1925
  description: "One June day in London, from the flowers to the party, with a whole war underneath."

- id: middlemarch
  title: "Middlemarch"
  authors: ["George Eliot"]
  year: 1872
  description: "Two idealists marry the wrong people while a Midlands town looks on."

- id: monte-cristo
  title: "The Count of Monte Cristo"
  authors: ["Alexandre Dumas"]
  year: 1846
  description: "Fourteen years in a cell give a young sailor time to plan in detail."

- id: miserables
  title: "Les Misérables"
  authors: ["Victor Hugo"]
  year: 1862
  description: "A stolen loaf leads to a lifetime's pursuit, by way of Waterloo and the drains."

- id: genji
  title: "The Tale of Genji"
  authors: ["Murasaki Shikibu"]
  year: 1010
  description: "A shining prince conducts his love life by poem, and is judged on his handwriting."

- id: red-chamber
  title: "Dream of the Red Chamber"
  authors: ["Cao Xueqin"]
  year: 1791
  description: "A great family slides into ruin while its children run a poetry club in the garden."

- id: bleak-house
  title: "Bleak House"
  authors: ["Charles Dickens"]
  year: 1853
  description: "A lawsuit eats an inheritance, and a rag dealer bursts into flames."

- id: dracula
  title: "Dracula"
  authors: ["Bram Stoker"]
  year: 1897
  description: "A solicitor goes abroad to complete a house purchase for a client who does not dine."

- id: time-machine
  title: "The Time Machine"
  authors: ["H. G. Wells"]
  year: 1895
  description: "An inventor visits the year 802,701 and finds that the class system has become a food chain."

- id: carmilla
  title: "Carmilla"
  authors: ["J. Sheridan Le Fanu"]
  year: 1872
  description: "The lovely house guest sleeps until the afternoon, and her hostess is feeling rather drained."

- id: rur
  title: "R.U.R."
  authors: ["Karel Čapek"]
  year: 1920
  description: "The play that gave the world the word robot, and the first reason to worry about it."

- id: sultanas-dream
  title: "Sultana's Dream"
  authors: ["Rokeya Sakhawat Hossain"]
  year: 1905
  description: "In Ladyland the men stay indoors, the cooking is solar and the working day is two hours long."

- id: kalila
  title: "كليلة ودمنة"
  authors: ["ابن المقفع"]
  year: 750
  description: "Kalila and Dimna, in Arabic: two jackals offer a complete education in office politics."

- id: meditations
  title: "Meditations"
  authors: ["Marcus Aurelius"]
  year: 180
  description: "The most powerful man in the world reminds himself to get out of bed."

- id: essays
  title: "Essays"
  authors: ["Michel de Montaigne"]
  year: 1580
  description: "A retired magistrate studies himself, with digressions on thumbs, cannibals and his cat."

- id: walden
  title: "Walden"
  authors: ["Henry David Thoreau"]
  year: 1854
  description: "A man withdraws from society to a cabin within walking distance of his mother."

- id: douglass
  title: "Narrative of the Life of Frederick Douglass"
  authors: ["Frederick Douglass"]
  year: 1845
  description: "An enslaved boy hears that reading would make him unfit for slavery, and sets about proving it."

- id: gitanjali
  title: "Gitanjali"
  authors: ["Rabindranath Tagore"]
  year: 1912
  description: "A hundred and three songs, put into English by their author, who had the Nobel Prize within the year."

- id: dickinson
  title: "Poems"
  authors: ["Emily Dickinson"]
  year: 1890
  description: "Death, bees and eternity, as observed from an upstairs room in Amherst."
