package disk

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

// basicInfo is FILE_BASIC_INFO, the only structure that has the time of change.
type basicInfo struct {
	created, accessed, written, changed windows.Filetime
	attributes                          uint64
}

func versionOf(name string) (version, error) {
	wide, err := windows.UTF16PtrFromString(name)
	if err != nil {
		return version{}, err
	}
	const sharing = windows.FILE_SHARE_READ | windows.FILE_SHARE_WRITE | windows.FILE_SHARE_DELETE
	handle, err := windows.CreateFile(wide, windows.FILE_READ_ATTRIBUTES, sharing, nil, windows.OPEN_EXISTING, windows.FILE_FLAG_BACKUP_SEMANTICS, 0)
	if err != nil {
		return version{}, err
	}
	defer windows.CloseHandle(handle) //nolint:errcheck // only read from
	var info windows.ByHandleFileInformation
	if err := windows.GetFileInformationByHandle(handle, &info); err != nil {
		return version{}, err
	}
	var basic basicInfo
	err = windows.GetFileInformationByHandleEx(handle, windows.FileBasicInfo, (*byte)(unsafe.Pointer(&basic)), uint32(unsafe.Sizeof(basic)))
	return version{
		size:     uint64(info.FileSizeHigh)<<32 | uint64(info.FileSizeLow),
		inode:    uint64(info.FileIndexHigh)<<32 | uint64(info.FileIndexLow),
		modified: basic.written.Nanoseconds(),
		changed:  basic.changed.Nanoseconds(),
	}, err
}

// versionsBelow returns versionOf for the paths under a root.
func versionsBelow(root string) func(path string) (version, error) {
	return func(path string) (version, error) { return versionOf(Reader{Root: root}.Abs(path)) }
}
