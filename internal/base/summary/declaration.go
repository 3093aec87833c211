package summary

import (
	"bytes"

	"github.com/vsgen/vsgen/internal/base/text"
	"github.com/vsgen/vsgen/model/diag"
)

// DeclaringCall stands in each file that declares packages, so no other need be evaluated to find them.
const DeclaringCall = "vsgen.packages"

// MayDeclare reports whether a VARIANTS.star has [DeclaringCall].
func MayDeclare(source []byte) bool {
	decoded, _ := text.Decode(source) // evaluation tells what is wrong with it
	return bytes.Contains(decoded, []byte(DeclaringCall))
}

// A Declaration makes packages of the directories below a VARIANTS.star that match its patterns.
type Declaration struct {
	// Path is that of the directory with the file. Dirs and Exclude start there, and Holding at each directory.
	Path                   string
	Dirs, Exclude, Holding []string
	// Function gives their model. It is a global of the file with the label File, and then any fields of that.
	File     string
	Function []string
	Site     *diag.Site
	// Broken is the error of a file that may declare packages. Nothing else is known of those then.
	Broken diag.List
}

// A Declared is the disk of a package that may have no VARIANTS.star of its own.
type Declared interface {
	// Declaration returns nil if it has one.
	Declaration() *Declaration
}
