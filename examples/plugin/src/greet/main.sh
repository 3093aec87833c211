echo "$hello, $1"
