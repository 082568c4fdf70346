package booklist

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

const onix3 = `<?xml version="1.0" encoding="ISO-8859-1"?>
<ONIXMessage release="3.0" xmlns="http://ns.editeur.org/onix/3.0/reference">
<Product><RecordReference>9780140434781</RecordReference>
<ProductIdentifier><ProductIDType>01</ProductIDType><IDValue>0141439580</IDValue></ProductIdentifier>
<ProductIdentifier><ProductIDType>03</ProductIDType><IDValue>9780141439518</IDValue></ProductIdentifier>
<DescriptiveDetail>
<Collection><TitleDetail><TitleType>01</TitleType><TitleElement><TitleText>Classics</TitleText></TitleElement></TitleDetail></Collection>
<TitleDetail><TitleType>01</TitleType>
<TitleElement><TitleElementLevel>02</TitleElementLevel><TitleText>Novels</TitleText></TitleElement>
<TitleElement><TitleElementLevel>01</TitleElementLevel><TitleText>Pride &amp; Prejudice</TitleText></TitleElement></TitleDetail>
<Contributor><ContributorRole>A01</ContributorRole><NamesBeforeKey>Jane</NamesBeforeKey><KeyNames>Austen</KeyNames></Contributor>
<Contributor><ContributorRole>B06</ContributorRole><PersonName>A Translator</PersonName></Contributor>
</DescriptiveDetail>
<RelatedMaterial><RelatedWork><WorkIdentifier><IDValue>9782841720903</IDValue></WorkIdentifier></RelatedWork></RelatedMaterial>
</Product>
</ONIXMessage>`

const onix2Short = `<!DOCTYPE ONIXmessage SYSTEM "onix-international.dtd"><ONIXmessage><product><a001>1</a001>
<relatedproduct><productidentifier><b221>15</b221><b244>9782841720903</b244></productidentifier></relatedproduct>
<b004>0141439513</b004><h130>014043478X</h130><series><title><b203>Classics</b203></title></series>
<title><b202>01</b202><b030>Pride</b030><b031>&amp; Prejudice</b031></title>
<contributor><b035>A01</b035><b037>Austen, Jane</b037></contributor></product></ONIXmessage>`

func TestONIX(t *testing.T) {
	want := []Entry{{ISBN: pride, Title: "Pride & Prejudice", Authors: "Jane Austen"}}
	prefixed := strings.NewReplacer("</", "</o:", "<?", "<?", "<", "<o:").Replace(onix3)
	for _, content := range strs(onix3, onix2Short, prefixed, strings.ReplaceAll(onix3, "\n", strings.Repeat(" ", 20)+"\r\n")) {
		if list := read(t, content); !slices.Equal(list.Entries, want) || len(list.Skipped) > 0 {
			t.Errorf("%.40q gives %+v", content, list)
		}
	}
	checkScenarios(t, []scenario{
		{"mistyped", strings.Replace(onix3, pride, "9780141439519", 1), nil, strs(`row 3: "9780141439519": its check digit`)},
		{"no ISBN and no title", "<ONIXmessage><product><a001>1</a001></product></ONIXmessage>", nil, strs(`row 1: "product 1": the product has no ISBN`)},
		{"no ISBN", strings.Replace(onix2Short, "<b004>0141439513</b004>", "", 1), nil, strs(`row 1: "Pride & Prejudice": the product has no ISBN`)},
	})
	for _, content := range strs(onix3[:len(onix3)/2], "<ONIXMessage>"+strings.Repeat("<a>", maxDepth+1)) {
		if _, err := Read(strings.NewReader(content)); err == nil || !strings.Contains(err.Error(), "damaged or incomplete") {
			t.Errorf("%.40q: error %v", content, err)
		}
	}
}

func TestONIXIgnoresRelatedProducts(t *testing.T) {
	identifier := func(isbn string) string {
		return "<productidentifier><b221>15</b221><b244>" + isbn + "</b244></productidentifier>"
	}
	rapid.Check(t, func(rt *rapid.T) {
		isbns, content := anyISBNs.Draw(rt, "isbns"), "<ONIXmessage>"
		for _, isbn := range isbns {
			tag := rapid.SampledFrom(strs("relatedproduct", "containeditem", "set", "productpart")).Draw(rt, "tag")
			parts := rapid.Permutation(strs(identifier(isbn), "<"+tag+">"+identifier(corum)+"</"+tag+">", "<d104>"+emma+"</d104>", "\n")).Draw(rt, "parts")
			content += "<product>" + strings.Join(parts, "") + "</product>"
		}
		if got := isbnsOf(read(t, content+"</ONIXmessage>")); !slices.Equal(got, isbns) {
			rt.Fatalf("%s gives %v", content, got)
		}
	})
}
