package reports

// Line says in one line how the week went, for a terminal. It leaves out why a week failed.
func (week Week) Line(lang string) string {
	w := newWords(lang, week.currency)
	if week.Failure != "" {
		return printable(week.Name + w.say(": not planned.", ": não planejada."))
	}
	verdict, _ := w.verdict(week.tally)
	if week.outOfBand()+week.overLimit == 0 {
		verdict = w.say("All within limits.", "Tudo dentro dos limites.")
	}
	return printable(w.say("%s: transport %s. %s. %s", "%s: transporte %s. %s. %s", week.Name, w.money(week.transportCost), w.statusName(week.status), verdict))
}
