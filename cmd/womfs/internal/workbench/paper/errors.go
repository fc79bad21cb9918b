package paper

import (
	"fmt"
	"strings"

	"github.com/womfs/womfs/cmd/womfs/internal/workbench"
)

// corrects compares the errors that a code corrects with a printed number.
func corrects(subject string, s workbench.Subject, printed int) Claim {
	errors, ok := workbench.Explore(s).Corrects()
	if !ok {
		return show(subject, fmt.Sprint(printed), "too many cases").by(workbench.Cited)
	}
	return compare(subject, printed, errors)
}

func repetition() []Claim {
	c := open("parity+rep3", 4)
	m, _ := c.Decode(levelsOf("332"), 1)
	return []Claim{
		compare("parity+rep3 reads 332 as", "1", c.group.Labels[m]),
		withoutErrors("rivest-shamir", "4x2 in 9"), withoutErrors("pg2", "7x4 in 21"),
		corrects("Errors corrected, 9 cells, q=4", open("rivest-shamir:b+rep3", 4).Subject, 1),
		corrects("Errors corrected, 21 cells, q=3", open("pg2:b+rep3", 3).Subject, 1),
		corrects("Errors corrected, 15 cells (rep5), q=4", open("rivest-shamir:b+rep5", 4).Subject, 2),
	}
}

func withoutErrors(name, printed string) Claim {
	computed, method := open(name+":complement+rep3", 2).kept()
	return compare(name+"+rep3 without errors, q=2", printed, computed).by(method)
}

// underErrors compares the writes under the worst errors with a third of (q-1)t,
// rounded up, which the paper gives as a guarantee. Why explains a shortfall.
func underErrors(name string, levels, binaryWrites int, why string) Claim {
	printed := func(q int) int { return ((q-1)*binaryWrites + 2) / 3 }
	method, witness := workbench.Exact, ""
	computed := each(2, levels, func(q int) int {
		worst, by, _ := workbench.WorstUnderErrors(open(name, q).codec, workbench.MayStay, 1)
		method = weaker(method, by)
		if len(worst)-1 < printed(q) && witness == "" {
			witness = fmt.Sprintf("At q=%d the last of %s does not fit", q, strings.Join(worst, " "))
		}
		return len(worst) - 1
	})
	return judge(fmt.Sprintf("%s, worst errors, q=2 to %d", name, levels), each(2, levels, printed), computed, witness == "").
		by(method).because("%s (1!4 is the message 1 and then an error in cell 4). %s", witness, why)
}

const (
	wastedRoom = "Repair lifts one cell by two levels, and the complement scheme then goes on from that cell's " +
		"level, which wastes the room of the others."
	severalErrors = "Five copies correct two errors after each write, and those can strike two cells. The proof " +
		"counts the levels that one cell loses."
)

func writesUnderErrors() []Claim {
	return []Claim{
		underErrors("rivest-shamir:complement+rep3", 8, 2, wastedRoom), underErrors("rivest-shamir:a+rep3", 8, 2, ""),
		underErrors("rivest-shamir:b+rep3", 8, 2, ""), underErrors("pg2:complement+rep3", 4, 4, wastedRoom),
		underErrors("pg2:b+rep3", 4, 4, ""), underErrors("parity+rep3", 8, 1, ""),
		underErrors("rivest-shamir:b+rep5", 8, 2, severalErrors), anyEncoderUnderErrors(), allRepaired(),
	}
}

// anyEncoderUnderErrors shows that five copies fall short whatever the strategy.
func anyEncoderUnderErrors() Claim {
	printed := each(2, 8, func(q int) int { return (2*(q-1) + 2) / 3 })
	computed := each(2, 8, func(q int) int { return maxUnderErrors(open("rivest-shamir", q), 2) })
	return compare("rivest-shamir+rep5, best encoder, q=2 to 8", printed, computed).
		because("No encoder for these cells keeps more, so the repetition theorem fails for five copies.")
}

func allRepaired() Claim {
	computed := each(2, 8, func(q int) int {
		worst, _, _ := workbench.WorstUnderErrors(open("parity+rep3", q).codec, workbench.MustBeRepaired, 1)
		return len(worst) - 1
	})
	return show("parity+rep3, every error repaired, q=2 to 8", "rounds up", computed).
		noting("An error that reaches the top level cannot be repaired, and is only outvoted. The paper's rounding " +
			"up forgives that, as do the rows above. This row does not.")
}
