echo "$goodbye, $1"
