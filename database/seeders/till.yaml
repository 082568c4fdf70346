# Demo data: public-domain classics that the demo stocks beside those of its posts, by section and author. Their ISBNs, prices and stock are made up.

Fiction:
  Austen, Jane: [Emma, Sense and Sensibility, Mansfield Park, Northanger Abbey, Lady Susan]
  Brontë, Anne: [Agnes Grey, The Tenant of Wildfell Hall]
  Brontë, Charlotte: [Villette, Shirley, The Professor]
  Cather, Willa: [My Ántonia, O Pioneers!, The Song of the Lark, A Lost Lady, The Professor's House]
  Conrad, Joseph: [Heart of Darkness, Lord Jim, Nostromo, The Secret Agent, Typhoon, Under Western Eyes]
  Dickens, Charles: [Great Expectations, Oliver Twist, David Copperfield, Hard Times, Little Dorrit, Our Mutual Friend, A Tale of Two Cities,
    The Pickwick Papers, Nicholas Nickleby, Dombey and Son]
  Eliot, George: [Silas Marner, The Mill on the Floss, Adam Bede, Daniel Deronda, Romola]
  Gaskell, Elizabeth: [Cranford, Mary Barton, Wives and Daughters, Ruth]
  Hardy, Thomas: [Tess of the d'Urbervilles, Jude the Obscure, The Mayor of Casterbridge, The Return of the Native, The Woodlanders, Under the Greenwood Tree]
  Hawthorne, Nathaniel: [The Scarlet Letter, The House of the Seven Gables, The Marble Faun]
  James, Henry: [The Portrait of a Lady, Washington Square, Daisy Miller, The Ambassadors, What Maisie Knew, The Wings of the Dove, The Golden Bowl]
  Joyce, James: [Ulysses, A Portrait of the Artist as a Young Man]
  Lawrence, D. H.: [Sons and Lovers, The Rainbow, Women in Love]
  Thackeray, William Makepeace: [Vanity Fair, The Luck of Barry Lyndon]
  Trollope, Anthony: [The Warden, Barchester Towers, Doctor Thorne, Framley Parsonage, The Way We Live Now, Phineas Finn, "Can You Forgive Her?"]
  Twain, Mark: [Adventures of Huckleberry Finn, The Adventures of Tom Sawyer, Pudd'nhead Wilson, The Prince and the Pauper]
  Wharton, Edith: [The Age of Innocence, The House of Mirth, The Custom of the Country, Summer]
  Woolf, Virginia: [To the Lighthouse, Orlando, Jacob's Room, The Voyage Out, Night and Day]

In translation:
  Balzac, Honoré de: [Le Père Goriot, Eugénie Grandet, Illusions perdues, La Cousine Bette, La Peau de chagrin]
  Dostoevsky, Fyodor: [The Brothers Karamazov, The Idiot, Demons, Notes from Underground, The Gambler, White Nights]
  Flaubert, Gustave: [Madame Bovary, L'Éducation sentimentale, Salammbô, Trois contes]
  Fontane, Theodor: [Effi Briest, Der Stechlin, Frau Jenny Treibel]
  Goethe, Johann Wolfgang von: [Die Leiden des jungen Werthers, Die Wahlverwandtschaften, Wilhelm Meisters Lehrjahre]
  Kafka, Franz: [The Trial, The Castle, Amerika, In the Penal Colony]
  Maupassant, Guy de: [Bel-Ami, Une vie, Pierre et Jean, Boule de suif]
  Proust, Marcel: [Du côté de chez Swann, À l'ombre des jeunes filles en fleurs, Le Temps retrouvé]
  Sand, George: [Indiana, La Mare au diable, La Petite Fadette]
  Tolstoy, Leo: [Anna Karenina, The Death of Ivan Ilyich, Resurrection, Hadji Murat, The Cossacks]
  Turgenev, Ivan: [Fathers and Sons, First Love, On the Eve, Rudin]
  Zola, Émile: [Germinal, L'Assommoir, Nana, Au Bonheur des Dames, La Bête humaine, Le Ventre de Paris]

Crime:
  Chesterton, G. K.: [The Man Who Was Thursday, The Wisdom of Father Brown, The Club of Queer Trades]
  Collins, Wilkie: [The Woman in White, No Name, Armadale, The Law and the Lady]
  Doyle, Arthur Conan: [A Study in Scarlet, The Sign of the Four, The Adventures of Sherlock Holmes, The Memoirs of Sherlock Holmes,
    The Return of Sherlock Holmes, The Valley of Fear, His Last Bow]
  Green, Anna Katharine: [The Leavenworth Case, That Affair Next Door]
  Hornung, E. W.: [The Amateur Cracksman, A Thief in the Night]
  Leblanc, Maurice: [L'Aiguille creuse, "813", Le Bouchon de cristal]
  Leroux, Gaston: [Le Mystère de la chambre jaune, Le Fantôme de l'Opéra, Le Parfum de la dame en noir]

Adventure:
  Dumas, Alexandre: [The Three Musketeers, Twenty Years After, The Black Tulip, La Reine Margot]
  Haggard, H. Rider: [King Solomon's Mines, She, Allan Quatermain]
  London, Jack: [The Call of the Wild, White Fang, The Sea-Wolf, Martin Eden]
  Scott, Walter: [Ivanhoe, Waverley, Rob Roy, The Heart of Midlothian]
  Stevenson, Robert Louis: [Kidnapped, The Black Arrow, The Master of Ballantrae, Catriona]
  Verne, Jules: [Vingt mille lieues sous les mers, Voyage au centre de la Terre, L'Île mystérieuse, De la Terre à la Lune, Michel Strogoff]

Fantasy & horror:
  Hodgson, William Hope: [The House on the Borderland, The Night Land]
  Le Fanu, Sheridan: [Uncle Silas, In a Glass Darkly]
  MacDonald, George: [Phantastes, Lilith]
  Machen, Arthur: [The Great God Pan, The Hill of Dreams]
  Poe, Edgar Allan: [The Fall of the House of Usher, The Masque of the Red Death, The Narrative of Arthur Gordon Pym]
  Radcliffe, Ann: [The Mysteries of Udolpho, The Italian]
  Wells, H. G.: [The War of the Worlds, The Invisible Man, The Island of Doctor Moreau, The First Men in the Moon]

Children:
  Alcott, Louisa May: [Little Men, Jo's Boys, Eight Cousins]
  Baum, L. Frank: [The Wonderful Wizard of Oz, The Marvelous Land of Oz, Ozma of Oz]
  Burnett, Frances Hodgson: [A Little Princess, Little Lord Fauntleroy]
  Carroll, Lewis: [Through the Looking-Glass, The Hunting of the Snark]
  Kipling, Rudyard: [The Jungle Book, Just So Stories, Kim, Puck of Pook's Hill]
  Montgomery, L. M.: [Anne of Avonlea, Anne of the Island, Emily of New Moon]
  Nesbit, E.: [The Railway Children, The Phoenix and the Carpet, The Story of the Treasure Seekers, The Enchanted Castle]
  Potter, Beatrix: [The Tale of Peter Rabbit, The Tailor of Gloucester, The Tale of Squirrel Nutkin, The Tale of Jemima Puddle-Duck]

Poetry:
  Baudelaire, Charles: [Les Fleurs du mal, Le Spleen de Paris]
  Blake, William: [Songs of Innocence and of Experience, The Marriage of Heaven and Hell]
  Browning, Elizabeth Barrett: [Aurora Leigh, Sonnets from the Portuguese]
  Milton, John: [Paradise Lost, Paradise Regained]
  Rilke, Rainer Maria: [Duineser Elegien, Die Sonette an Orpheus, Das Stunden-Buch]
  Rossetti, Christina: [Goblin Market, Sing-Song]
  Whitman, Walt: [Leaves of Grass, Drum-Taps]
  Yeats, W. B.: [The Tower, The Wild Swans at Coole]

Plays:
  Chekhov, Anton: [The Cherry Orchard, Uncle Vanya, Three Sisters, The Seagull]
  Ibsen, Henrik: [A Doll's House, Hedda Gabler, Peer Gynt, The Wild Duck, An Enemy of the People]
  Molière: [Le Misanthrope, Tartuffe, L'Avare, Le Malade imaginaire]
  Shakespeare, William: [Hamlet, Macbeth, King Lear, Othello, The Tempest, Twelfth Night, As You Like It, A Midsummer Night's Dream,
    Romeo and Juliet, Much Ado About Nothing]
  Wilde, Oscar: [An Ideal Husband, Lady Windermere's Fan, Salomé]

Nature & travel:
  Bird, Isabella: [Unbeaten Tracks in Japan, The Golden Chersonese]
  Darwin, Charles: [On the Origin of Species, The Voyage of the Beagle, The Descent of Man]
  Kingsley, Mary: [Travels in West Africa]
  Muir, John: [My First Summer in the Sierra, The Mountains of California, Travels in Alaska]
  Slocum, Joshua: [Sailing Alone Around the World]
  White, Gilbert: [The Natural History of Selborne]

Ideas:
  Du Bois, W. E. B.: [The Souls of Black Folk, Darkwater]
  Hume, David: [A Treatise of Human Nature, Dialogues Concerning Natural Religion]
  Mill, John Stuart: [On Liberty, Utilitarianism, The Subjection of Women]
  Plato: [The Republic, The Symposium, Phaedo]
  Wollstonecraft, Mary: [A Vindication of the Rights of Woman]
