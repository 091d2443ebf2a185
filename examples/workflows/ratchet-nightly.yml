# Each night, each shard cleans its share of the code and opens a pull request.
# Copy this to .github/workflows/. Ratchet's docs/finishing.md lists what to set.
name: Ratchet nightly

on:
  schedule:
    - cron: "17 1 * * *"
  workflow_dispatch:

permissions: {}

concurrency:
  group: ratchet-nightly

defaults:
  run:
    shell: bash

jobs:
  clean:
    runs-on: ubuntu-latest
    # Leaves room, after --until, to validate and push.
    timeout-minutes: 180
    permissions:
      contents: write # to push the shard's branch
      pull-requests: write # to open its pull request
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3]
    env:
      SHARD: ${{ matrix.shard }}
      SHARDS: ${{ strategy.job-total }}
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
          # The agent works in this repository, so no token is left in it.
          persist-credentials: false

      # Until that one is merged or closed, a new run would make the same cleanups again.
      - name: Look for this shard's open pull request
        id: earlier
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          open=$(gh pr list --limit 1000 --json headRefName,isCrossRepository \
            --jq 'map(select((.isCrossRepository | not) and (.headRefName | startswith("ratchet/shard-" + env.SHARD + "-")))) | length')
          echo "open=$open" >> "$GITHUB_OUTPUT"

      - uses: actions/setup-node@v5
        with:
          node-version: 22
          package-manager-cache: false

      - name: Install Ratchet
        env:
          RATCHET_SOURCE: ${{ vars.RATCHET_SOURCE }}
          RATCHET_REF: ${{ vars.RATCHET_REF }}
        run: |
          git clone --quiet -- "${RATCHET_SOURCE:?Set this variable to the git URL of Ratchet}" "$RUNNER_TEMP/ratchet"
          git -C "$RUNNER_TEMP/ratchet" checkout --quiet "${RATCHET_REF:-HEAD}" --
          mkdir "$RUNNER_TEMP/bin"
          ln -s "$RUNNER_TEMP/ratchet/scripts/ratchet.mjs" "$RUNNER_TEMP/bin/ratchet"
          echo "$RUNNER_TEMP/bin" >> "$GITHUB_PATH"

      - name: Install Claude Code
        run: npm install --global @anthropic-ai/claude-code

      # Replace this with whatever your checks need.
      - name: Install the project's dependencies
        run: npm ci

      - name: Restore what earlier nights tried
        uses: actions/cache/restore@v4
        with:
          path: .git/ratchet
          key: ratchet-${{ matrix.shard }}-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: ratchet-${{ matrix.shard }}-

      - name: Clean
        id: clean
        if: steps.earlier.outputs.open == '0'
        env:
          ANTHROPIC_API_KEY: ${{ secrets.ANTHROPIC_API_KEY }}
        run: |
          git config user.name "github-actions[bot]"
          git config user.email "41898282+github-actions[bot]@users.noreply.github.com"
          ratchet run . --shard "$SHARD/$SHARDS" --worktree --with claude --max-cost 10 --until 2h

      # Also after a run that failures stopped: each of its commits has passed the gate.
      - name: Open the pull request
        if: ${{ !cancelled() && steps.clean.outcome != 'skipped' }}
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          gh auth setup-git
          ratchet finish --push --json --remote-branch "ratchet/shard-$SHARD-$GITHUB_RUN_ID-$GITHUB_RUN_ATTEMPT" \
            | tee "$RUNNER_TEMP/finish.json"
          # A branch with no pull request would go unseen, so that fails the job.
          jq --exit-status '.did != "pushed" or .pullRequest != null' "$RUNNER_TEMP/finish.json"

      - name: Report
        if: ${{ !cancelled() && steps.clean.outcome != 'skipped' }}
        run: ratchet report --markdown --out - >> "$GITHUB_STEP_SUMMARY"

      - name: Save what was tried
        if: ${{ always() && steps.clean.outcome != 'skipped' }}
        uses: actions/cache/save@v4
        with:
          path: .git/ratchet
          key: ratchet-${{ matrix.shard }}-${{ github.run_id }}-${{ github.run_attempt }}
