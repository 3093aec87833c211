if [ "$language" = de ]; then
  hello=Hallo goodbye=Tschuess
else
  hello=Hello goodbye=Goodbye
fi
