package booklist

import "testing"

func TestPlainText(t *testing.T) {
	all := strs(pride, emma, corum)
	checkScenarios(t, []scenario{
		{"empty", "", nil, nil},
		{"one a line", "9780141439518\n\n0141439580\n284172090x\n", all, nil},
		{"spaces between", "9780141439518 0141439580 284172090X", all, nil},
		{"commas between", "9780141439518,0141439580, 284172090X;", all, nil},
		{"spaces inside", "978 0 14 143951 8\n0 14 143958 0\n9 782841 720903", all, nil},
		{"spaces inside and between", "978 0 14 143951 8 0 14 143958 0 2 84172 090 X", all, nil},
		{"dashes", "978–0–14–143951–8\n978\u20110\u201114\u2011143958\u20117\n2 - 84172 - 090 - X", all, nil},
		{"points", "978.0.14.143951.8", strs(pride), nil},
		{"wide digits and invisible marks", "９７８０１４１４３９５１８\n\u200e978-0141439587\u200f\n٩٧٨٢٨٤١٧٢٠٩٠٣", all, nil},
		{"labels", "ISBN-13: 978-0141439518\nISBN-10 0141439580\nisbn284172090X", all, nil},
		{"numbered", "1. 9780141439518\n2 0141439580\n3) 284172090X", all, nil},
		{"quantities", "9780141439518 2\n0141439580 x 3\n9782841720903x2", all, nil},
		{"prose", "Do read Pride (9780141439518), then Emma, 0141439580.\nCorum is 2-84172-090-X!", all, nil},
		{"links", "https://shop.example/b/9780141439518-pride\nhttps://shop.example/dp/0141439580/\nhttps://shop.example/post/0141439513", strs(pride, emma), nil},
		{"a table without a header", "Pride,9780141439518,7.99,2003\nEmma,0141439580,8.99,1996", strs(pride, emma), nil},
		{"a phone column without a header", "Pride,9780141439518,0141439602\nEmma,9780141439587,0141439580", strs(pride, emma), strs(`row 1: "0141439602": it may be some other number`)},
		{"a sentence is no header", "Hello Sam, ISBNs below\n9780141439518\n0141439580", strs(pride, emma), strs(`row 1: "Hello Sam, ISBNs below": the line has no ISBN`)},
		{"both forms on a line", "0141439513 / 9780141439518", strs(pride), nil},
		{"repeats", "9780141439518\n0141439513", strs(pride), strs(`row 2: "0141439513": it repeats the book of row 1`)},
		{"comments and rules", "# winter\n-----\n9780141439518", strs(pride), nil},
		{"lost zero with no ISBN column", "9780141439587\n284172090X\n141439513", strs(emma, corum), strs(`row 3: "141439513": it has 9 digits`)},
		{"lost zero under a header", "ISBN\n141439513\n9780141439587, 284172090X", all, nil},
	})
}

func TestOtherNumbersAreNotBooks(t *testing.T) {
	// Each ten-digit number here has the check digit of an ISBN.
	for _, line := range []string{
		"Call us on 0141439513 today", "Tel: 0141439513", "We are on 014-143-9513.", "or 01 41 43 95 13", "or (014) 143 9513",
		"or +44 0141439513", "or 0141 439513", "Invoice no. 0141439513", "It cost £12.99 in 1999, 2003 and 2021-03-04.",
		"Editions of 1813 1894 1906 2003", "Sets at 978.50 979.00 12.00", "or 02079460018", "pi is not 3.0141439513", "Open 9.00-17.30, 020 7946 0018",
	} {
		checkScenarios(t, []scenario{{line, "Dear all,\n" + line + "\nTry 9780141439587.", strs(emma), nil}})
	}
}

func TestMistypedISBNsAreReported(t *testing.T) {
	for typed, cause := range map[string]string{
		"978014143951":      "it has 12 digits, and an ISBN has 10 or 13",
		"97801414395188":    "it has 14 digits",
		"978-0-14-14395-8":  "it has 12 digits",
		"978 0 14 143951 9": "its check digit does not match",
		"9780141439519":     "its check digit does not match",
		"0141439514":        "its check digit does not match",
		"141439513":         "it has 9 digits",
		"0-14-14395-3":      "it has 9 digits",
		"9870141439518":     "a 13-digit ISBN starts with 978 or 979",
		"978O141439518":     "it contains 'O'",
		"9.78014E+12":       "a spreadsheet has rounded it",
		"9780140000000":     "a spreadsheet has rounded it",
	} {
		skip := strs(`row 2: "` + typed + `": ` + cause)
		checkScenarios(t, []scenario{
			{typed + " in prose", "Dear all,\nplease read " + typed + " soon.\nAnd 9780141439587.", strs(emma), skip},
			{typed + " in a list", "9780141439587\n" + typed + "\n284172090X", strs(emma, corum), skip},
		})
	}
	checkScenarios(t, []scenario{
		{"junk in a list", "9780141439518\nnot-an-isbn\n12345\n9780141439587\n284172090X", strs(pride, emma, corum),
			strs(`row 2: "not-an-isbn": the line has no ISBN`, `row 3: "12345": it has 5 digits`)},
		{"as much junk as books", "9780141439518\nbanana", strs(pride), strs(`row 2: "banana"`)},
		{"nothing but junk", "banana\n12345", nil, strs(`row 1: "banana"`, `row 2: "12345"`)},
		{"a quantity completes nothing", "978014143951 8 copies", nil, strs(`row 1: "978014143951": it has 12 digits`)},
		{"between good ones", "9780141439518 978014143958 284172090X", strs(pride, corum), strs(`row 1: "978014143958": it has 12 digits`)},
	})
}
