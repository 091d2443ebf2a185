# Plays `claude` or `codex`, by the name that it is called under, and notes what it was given.
host=$(basename "$0")
case "$1" in auth | login) exit 0 ;; esac
echo "$host $*" >> "$OUTSIDE/args"

if [ -n "$TASTE" ]; then
  cp "$OUTSIDE/draft" "$TASTE"
  echo "sha256:$(sha256sum < "$TASTE" | cut -d' ' -f1)" > "$TASTE.done"
  exit 0
fi

brief=$(tee -a "$OUTSIDE/briefs")
answer='{"summary": "tidy up", "why": "It was untidy."}'
file=$(echo "$brief" | grep -oE 'src/(auth/token|math)\.js' | head -n 1)
case "$FINDS_NOTHING:$brief" in
  1:*) answer='{"outcome": "nothing-to-do", "why": "It is clean."}' ;;
  *'Mend your slip.'*) git show "HEAD:$file" > "$file" && echo '// moved' >> "$file" ;;
  *'Slip at first'*) echo '// BROKEN' >> "$file" ;;
  *'"needs-person"'*) answer='{"decision": "ready", "why": "It is sound."}' ;;
  *'"approve"'*) answer='{"approve": true, "findings": []}' ;;
  *'Keep the name.'*) echo Revised. >> plans/move/plan.md ;;
  *) echo '// moved' >> "$file" ;;
esac

if [ "$host" = claude ]; then
  echo "{\"type\": \"result\", \"structured_output\": $answer}"
else
  text=$(echo "$answer" | sed 's/"/\\"/g')
  printf '{"type": "item.completed", "item": {"type": "agent_message", "text": "%s"}}\n' "$text"
  echo '{"type": "turn.completed"}'
fi
