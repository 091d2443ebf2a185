# Runs Ratchet's gate on each pull request. It needs no model and no secret.
# Copy this to .github/workflows/. Ratchet's docs/finishing.md lists what to set.
name: Ratchet check

on:
  pull_request:
    types: [opened, synchronize, reopened, labeled, unlabeled]

permissions:
  contents: read

concurrency:
  group: ratchet-check-${{ github.event.pull_request.number }}
  cancel-in-progress: true

defaults:
  run:
    shell: bash

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    env:
      BASE: ${{ github.base_ref }}
      # A cleanup must not change behaviour. Any other pull request may, and its tests with it.
      IS_CLEANUP: ${{ startsWith(github.head_ref, 'ratchet/') || contains(github.event.pull_request.labels.*.name, 'refactor') }}
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
          persist-credentials: false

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

      # Replace this with whatever your checks need.
      - name: Install the project's dependencies
        if: env.IS_CLEANUP == 'true'
        run: npm ci

      - name: Check a cleanup
        if: env.IS_CLEANUP == 'true'
        run: ratchet check --base "origin/$BASE"

      - name: Check any other change
        if: env.IS_CLEANUP != 'true'
        run: ratchet check --base "origin/$BASE" --no-validate --guards secrets,conflicts,debug,config
