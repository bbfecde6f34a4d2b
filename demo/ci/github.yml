# Save as .github/workflows/astl.yml. ASTL_DEB_URL is a variable of the repository: where you keep
# the package from `make deb`.
name: astl
on: [push, pull_request]

permissions:
  contents: read
  security-events: write

jobs:
  astl:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - name: Install
        env:
          ASTL_DEB_URL: ${{ vars.ASTL_DEB_URL }}
        run: |
          apt-get update && apt-get install -y cmake curl g++ git ninja-build
          curl -fsSLo /tmp/astl.deb "$ASTL_DEB_URL" && apt-get install -y /tmp/astl.deb
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - name: Check
        run: |
          cmake -G Ninja -B build -DCMAKE_EXPORT_COMPILE_COMMANDS=ON
          astl check --sandbox --rules default,team -p build --baseline astl.baseline \
              --github --sarif astl.sarif --html astl.html
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: astl
          path: astl.html
      - uses: github/codeql-action/upload-sarif@v3
        if: ${{ !cancelled() && hashFiles('astl.sarif') != '' }}
        with:
          sarif_file: astl.sarif
