package listings

// The words by which the parts of a title are told apart, folded, in English, French and German.

var titleArticles = newWordSet(`the a an le la les l un une der die das ein eine el los las il het`)

// Words about one edition of a work.
var (
	// A remark about the edition has one of editionMarks, and otherwise only editionFillers and ordinals.
	editionMarks = newWordSet(`edition editions ed edn ausgabe auflage aufl edicion edizione
		revised updated expanded illustrated annotated unabridged unexpurgated uncut anniversary deluxe reissue reprint tie_in signed used
		paperback pb pbk softcover softback hardback hardcover hb hbk hc clothbound mmp mmpb mass_market boardbook rack library_binding
		large_print large_type audio audiobook cd cds cassette mp3 ebook
		broche relie poche grand_format gros_caracteres grands_caracteres texte_integral version_integrale illustree
		taschenbuch gebunden gebundene broschiert kartoniert horbuch grossdruck ungekurzt ungekurzte sonderausgabe neuausgabe jubilaumsausgabe
		bolsillo tapa_dura tapa_blanda`)
	editionFillers = newWordSet(`new fully complete definitive special limited gift collector collectors commemorative centenary centennial critical
		norton dover thrift penguin vintage classics
		uk us international export movie film tv tie in cover mass market trade pocket library binding large print type version copy
		nouvelle revue augmentee livre de grand format gros grands caracteres texte integral integrale
		neue uberarbeitete erweiterte illustrierte lesung tapa dura blanda`)
	// bookKinds are joined to a "book" that follows, since "book" alone is no word of an edition: "Tenth Anniversary Book".
	bookKinds = newWordSet(`audio board`)
	// editionNouns are no remark by themselves, since the word before may matter.
	editionNouns = newWordSet(`edition ausgabe`)
	// closingMarks end a remark even without punctuation before it.
	closingMarks = newWordSet(`edition ausgabe auflage paperback pb hardback hardcover hb large_print tie_in audiobook audio_cd unabridged taschenbuch broche`)

	// workGenres are set aside when they stand alone, as in ": Stories".
	workGenres = byWord(map[string]string{
		"novel":   `novel novella mystery thriller romance whodunit roman kriminalroman krimi psychothriller polar novela romanzo`,
		"stories": `stories nouvelles erzahlungen`,
		"poems":   `poems poemes gedichte`,
		"essays":  `essays essai essais`,
		"memoir":  `memoir recit`,
	})
)

// Words about another book that is made from the work, or that holds more or less than it.
var (
	derivedWords = newWordSet(`
		workbook workbooks worksheets study_guide study_aids study_notes teachers teacher_edition teacher_guide instructor instructors
		student_book students_book students_edition student_edition solutions_manual answer_key activity_book practice_book test_bank
		answer_book exercise_book pupils_book quiz_book picture_book flashcards teaching analysis novel_study for_children parody
		companion sparknotes cliffsnotes cliffs_notes york_notes summary readers_guide reading_guide reading_group pocket_guide graphic
		manga comic_book adaptation adapted abridged abridgement abridgment condensed retold no_fear simplified selections excerpts
		young_readers young_reader young_adults young_people for_kids for_teens junior storybook making_of artbook novelization
		novelisation the_film the_movie visual_history audio_drama easy_reader excerpt sampler dramatisation dramatization dramatised
		dramatized full_cast screenplay stage_play colouring coloring sticker pop_up cookbook calendar postcards bilingual dual_language
		parallel_text box_set boxed boxset omnibus bundle books_set book_set volume_set complete_edition
		cahier exercices corriges fiche guide_pedagogique du_professeur l_enseignant l_eleve abrege abregee adapte adaptee extrait
		extraits du_maitre hors_serie bande_dessinee en_bd graphique coloriage coloriages coffret edition_integrale bilingue
		arbeitsbuch arbeitsheft ubungsbuch ubungsheft losungen losungsbuch losungsheft lehrerband lehrerhandbuch lehrerausgabe
		lehrerheft schulerbuch begleitbuch lekturehilfe lekturehilfen lektureschlussel erlauterungen interpretation gekurzt gekurzte
		nacherzahlt bearbeitet horspiel einfacher_sprache leichter_sprache malbuch ausmalbuch kochbuch schuber sammelband doppelband
		auszug kurzfassung schulausgabe materialien gesamtausgabe zweisprachig zweisprachige`)
	// derivedInBrackets are too common in a subtitle to mean much there. An "edition" that is not a known remark may be anything.
	derivedInBrackets = newWordSet(`edition ausgabe version guide notes study teacher student manual answers solutions journal diary planner notebook
		play script comic bd bookworms penguin_readers macmillan_readers easy_readers graded retelling selected translation
		set box pack complete in_1 in_one prequel sequel level grade stage year ages season niveau stufe klasse analyse etude
		saison staffel suite dvd translated trad traduit ubersetzt volumes vols tomes bande heft`)
	// setWords mean several books when they stand alone in brackets. With a name they are a series: "(Cairo Trilogy)".
	setWords = newWordSet(`trilogy quartet duology collection trilogie integrale`)
)

// seriesWords show that what stands in brackets is a series or an imprint.
var seriesWords = newWordSet(`series trilogy saga chronicles cycle sequence novel novels mystery mysteries fiction book books classic classics
	library collection editions press paperback paperbacks hardcover contemporaries international circle club award awards
	penguin puffin vintage signet bantam oxford folio poche serie reihe`)

// Words by which a subtitle shows whether it describes its book.
var (
	describingOpeners = newWordSet(`how why what or being comment pourquoi ou wie warum oder`)
	// describingNouns count only after "A": "A Tale of Two Campuses" describes, where "The Tale of Mrs Tiggy-Winkle" names.
	describingNouns = newWordSet(`tale fable parable legend romance comedy epic portrait journey life way_to`)
	describingWords = newWordSet(`novel story stories memoir memoirs memories biography autobiography life_of life_times lives_of history account
		travels adventures_in reflections recollections meditations essays thoughts lessons inquiry introduction guide_to guide_for ways_to
		authoritative corrected_text restored_text text_criticism new_translation
		histoire biographie autobiographie essai recit enquete roman geschichte bericht erinnerungen`)
	// addingOpeners start a subtitle that names more works: "Breakfast at Tiffany's: And Three Stories".
	addingOpeners = newWordSet(`and & et und with including plus suivi suivie`)
	sequelWords   = newWordSet(`more further another next continues continuing continued returns sequel prequel second`)
)
