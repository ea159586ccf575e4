package table

import (
	"slices"
	"strings"

	"github.com/doseslope/doseslope/internal/prose"
)

// isMissing recognises what programs write for a missing cell.
func isMissing(cell string) bool {
	switch len(cell) {
	case 0:
		return true
	case 1:
		return cell == "."
	case 2:
		if cell[0] == '.' && cell[1] >= 'a' && cell[1] <= 'z' { // Stata's .a to .z
			return true
		}
	}
	if len(cell) > len("#NULL!") {
		return false
	}
	for _, word := range [...]string{"NA", "N/A", "NaN", "-NaN", "null", "#N/A", "#NULL!", "<NA>", "NaT", `\N`} {
		if len(cell) == len(word) && strings.EqualFold(cell, word) {
			return true
		}
	}
	return false
}

const longestMissingWord = 60 // bytes

// noAnswerWords say that there is no value, in a column of any type.
var noAnswerWords = phraseSet(`
	missing, missing value, missing data, system missing, sysmis, unknown, not known, don't know, do not know,
	doesn't know, can't remember, don't remember, refused, refusal, declined to answer, decline to answer,
	refused to answer, prefer not to say, prefer not to answer, rather not say, no answer, nonresponse, not answered,
	unanswered, not asked, legitimate skip, valid skip, no data, no value, no information, not available,
	data not available, not applicable, inapplicable, does not apply, not stated, not reported, not recorded,
	not collected, not measured, not ascertained, not provided, not published, not disclosed, not in universe,
	suppressed, data suppressed, privacy suppressed, withheld, redacted, insufficient data, dk/na, dk/rf,
	keine angabe, keine angaben, keine antwort, keine daten, weiß nicht, weiss nicht, unbekannt, fehlend, verweigert,
	nicht verfügbar, nicht bekannt,
	ne sait pas, je ne sais pas, sans réponse, non réponse, non disponible, non renseigné, non communiqué,
	sans objet, inconnu, inconnue, manquant, manquante, refus,
	ns/nc, ns/nr, no sabe, no sé, no contesta, no responde, no disponible, no aplica, no consta, sin dato, sin datos,
	sin información, sin respuesta, desconocido,
	não sabe, não sei, não respondeu, não informado, não disponível, não se aplica, sem dados, sem informação,
	ignorado, desconhecido,
	non so, non sa, non risponde, non disponibile, non rilevato, mancante, sconosciuto,
	onbekend, weet niet, geen antwoord, geen gegevens, niet van toepassing, ontbreekt,
	vet ej, vet ikke, ved ikke, okänd, ukjent, ukendt, uoplyst, uppgift saknas, ei tietoa, en osaa sanoa,
	brak danych, nie wiem, neuvedeno, nevím, nincs adat, bilinmiyor, bilmiyorum,
	нет данных, не знаю, нет ответа, неизвестно, затрудняюсь ответить,
	不明, 不詳, 不详, 未知, 缺失, 欠損, 欠測, 無回答, 未回答, 不知道, 秘匿, 모름, 무응답, 결측`)

// noAnswerLetters do so too, but only with their punctuation: n.c. is missing, and NC is a state.
var noAnswerLetters = phraseSet("na, nk, dk, nr, ns, nv, np, nc, ka, nsp, nvt, sd, so, bd, нд")

// noNumberWords could be the levels of a category, and mean "missing" only among numbers, dates
// or yes and no. Words that may mean zero, such as "none" and "nil", are in no list.
var noNumberWords = phraseSet(`
	x, null, nan, unk, miss, blank, empty, not sure, unsure, can't say, refuse, ref, rf, declined, no response,
	no reply, skipped, skip, unavailable, unreported, unspecified, undisclosed, niu, inap, iap,
	supp, suppr, dsu, nda, masked, confidential, unreliable, pending, tbd, null value,
	#na, #nv, #nd, #nb, #it, #saknas!, #puuttuu!, #нд, #missing, 1#qnan, 1#ind, nanind,
	fehlt, entfällt, trifft nicht zu, geheim, secret, saknas, отказ`)

// noNumberPhrase matches the many ways to say in English that a value was not obtained or may not be shown.
var noNumberPhrase = prose.Pattern(`\b(missing|unknown|refused|suppressed|withheld|redacted|insufficient|` +
	`undefined|invalid|unstable|too few|not enough|` +
	`(do|did|does)(n.?t| not) (know|remember|recall|answer|respond|apply)|` +
	`no (data|answer|estimate|result|reading|sample|record|information|observation)s?|` +
	`(not|unable to|cannot|could not) (be |yet )?(done|given|taken|tested|asked|known|shown|stated|` +
	`(availab|applicab|calculat|comput|determin|specif|interview|assess|evaluat|estima|report|record|` +
	`collect|measured|obtain|examin|perform|survey|sampl|releas|disclos)\w*))\b`)

// codeBesideWords matches the code in "-9 Refused" and "Refused (99)".
var codeBesideWords = prose.Pattern(`^[(\[]?(-\d+|9*[789])[)\].:]? *[-=]? +| *[(\[](-\d+|9*[789])[)\]]$`)

// phraseSet holds the keys of phrases that commas part.
func phraseSet(phrases string) map[string]bool {
	set := map[string]bool{}
	for phrase := range strings.SplitSeq(phrases, ",") {
		set[phraseKey(phrase)] = true
	}
	return set
}

// phraseKey drops case, spaces and punctuation, so that "N. A." is "na".
func phraseKey(phrase string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(" .,'’`´/_-()[]<>*?", r) {
			return -1
		}
		return r
	}, prose.Fold(phrase))
}

// meansMissing reports whether words say that there is no value, as "Refused" and
// "Don't know/No answer" do.
func meansMissing(words string) bool {
	if len(words) > longestMissingWord {
		return false
	}
	key := phraseKey(words)
	if noAnswerWords[key] || noAnswerLetters[key] && strings.ContainsAny(words, "./([") {
		return true
	}
	parts := strings.FieldsFunc(strings.ReplaceAll(words, " or ", "/"), func(r rune) bool {
		return r == '/' || r == ','
	})
	found := false
	for _, part := range parts {
		key := phraseKey(part)
		if !noAnswerWords[key] && !noAnswerLetters[key] && !noNumberWords[key] {
			return false
		}
		found = found || noAnswerWords[key]
	}
	return found
}

// officeMark matches the signs of statistical offices: dots, dashes, a colon with or without
// a flag, and a letter in brackets.
var officeMark = prose.Pattern(`^([-‐‑‒–—―−_.…·][-‐‑‒–—―−_.…·,/ ]*|\?+|: ?[a-z]{0,3}|` +
	`\([A-Za-z-]\)|\[[A-Za-z]\]|\.[A-Z])$`)

// marksNoNumber reports whether a cell among numbers stands for a missing one.
func marksNoNumber(cell string) bool {
	return isNoNumberMark(cell) || len(cell) <= longestMissingWord && !strings.ContainsAny(cell, "0123456789") &&
		noNumberPhrase().MatchString(strings.ReplaceAll(prose.Fold(cell), "_", " "))
}

// isNoNumberMark is the stricter part of that: the whole cell is a sign or is in one of the lists.
func isNoNumberMark(cell string) bool {
	if len(cell) > longestMissingWord {
		return false
	}
	key := phraseKey(cell)
	switch {
	case noNumberWords[key]:
		return true
	case strings.ContainsAny(cell, "0123456789"): // "Suppressed (n<10)" gives a reason, and "<5 (suppressed)" a value
		words := codeBesideWords().ReplaceAllString(cell, "")
		lead, _, _ := strings.Cut(words, " (")
		return !strings.ContainsAny(lead, "0123456789") && meansMissing(lead)
	}
	return noAnswerLetters[key] || strings.Trim(cell, "*†‡#/~×") == "" || officeMark().MatchString(cell) ||
		meansMissing(cell)
}

// isLetterForMissing recognises the letters that offices print for a figure that they withhold, and
// SAS for its special missing values. T may be a trace, and Z a figure that rounds to zero.
func isLetterForMissing(cell string) bool {
	return len(cell) == 1 && strings.ContainsAny(strings.ToLower(cell), "cdfmnrsuw")
}

// blankMarks empties the cells that hold a mark or a word for "missing".
func (d *draft) blankMarks() {
	if d.counts[formWord] == 0 || d.asked == typeCategory || d.asked == typeText {
		return
	}
	var marks []int
	yesNo := true // the words that are left are all yes or no
	counts := tally(d.cells, len(d.spellings))
	measured := countDistinct(d.values, fewValues+1) > fewValues
	for code, spelling := range d.spellings {
		switch {
		case d.readings[code].form != formWord:
		case code >= sampleRows && d.numbers() == 0 && strings.ContainsAny(spelling, "0123456789"):
			yesNo = false // which spares a long column of dates or serial numbers the closer look
		case isNoNumberMark(spelling), measured && isLetterForMissing(spelling),
			(code < sampleRows || d.numbers() > 0) && marksNoNumber(spelling):
			marks = append(marks, code)
		default:
			_, ok := parseYesNo(spelling)
			yesNo = yesNo && ok
		}
	}
	if marks == nil {
		return
	}
	amongValues := d.present() > sumAt(counts, marks) && (yesNo || d.mostlyHoldsValues(marks, counts))
	if !amongValues && d.asked == "" {
		marks = d.marksAmongLevels(marks, counts)
	}
	for _, code := range marks {
		d.remark(missingMark, d.spellings[code], counts[code])
	}
	d.blank(marks)
}

// mostlyHoldsValues reports whether most of the cells that are not marks start as a number or a date does.
func (d *draft) mostlyHoldsValues(marks, counts []int) bool {
	values := 0
	for code, spelling := range d.spellings {
		_, isMark := slices.BinarySearch(marks, code)
		if !isMark && (d.readings[code].form > formWord || startsWithNumber(spelling) || parseDate(spelling).valid()) {
			values += counts[code]
		}
	}
	return 2*values >= d.present()-sumAt(counts, marks)
}

// marksAmongLevels keeps the marks that cannot be levels of a category. Those that are a third
// of the column, or one of its two values, are answers in their own right, as a refused loan is.
func (d *draft) marksAmongLevels(marks, counts []int) []int {
	signs := slices.Contains(d.spellings, "+")
	marks = slices.DeleteFunc(marks, func(code int) bool {
		spelling := d.spellings[code]
		if officeMark().MatchString(spelling) {
			return signs || len(spelling) == len("(a)") && spelling[0] == '(' && spelling != "(X)"
		}
		return !meansMissing(spelling) || 3*counts[code] > d.present()
	})
	levels := 0
	for _, r := range d.readings {
		if r.form != formMissing {
			levels++
		}
	}
	if levels-len(marks) < 2 {
		return nil
	}
	return marks
}
