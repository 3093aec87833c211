// Package docs embeds the pages of the manual that "vsgen help" prints from.
package docs

import "embed"

// Pages holds them as Markdown files. Which pages those are, and their text, may change.
//
//go:embed adapters.md adoption.md commands.md inference.md reference.md typescript.md
var Pages embed.FS
