package summary

import "strings"

// A wrapper is a rule of vsgen's that builds another target in a configuration.
const (
	// WrapperKind is the start of the kind of each.
	WrapperKind = "vs_configured"
	// ActualSuffix follows a wrapper's name in that of the target that it wraps.
	ActualSuffix = "_actual"
	// PlatformAttr is its attribute for the platform.
	PlatformAttr = "platform"
)

// IsWrapper reports whether t is one that vsgen has written.
func (t *Target) IsWrapper() bool { return t.Generated && strings.HasPrefix(t.Kind, WrapperKind) }
