// Package docs embeds the pages of the manual that "vsgen help" prints from.
package docs

import "embed"

// Pages holds reference.md and commands.md.
//
//go:embed reference.md commands.md
var Pages embed.FS
