# Add to .gitlab-ci.yml. ASTL_DEB_URL is a variable of the project: where you keep the package from
# `make deb`.
astl:
  image: debian:12
  before_script:
    - apt-get update && apt-get install -y cmake curl g++ git ninja-build
    - curl -fsSLo /tmp/astl.deb "$ASTL_DEB_URL" && apt-get install -y /tmp/astl.deb
  script:
    - cmake -G Ninja -B build -DCMAKE_EXPORT_COMPILE_COMMANDS=ON
    - astl check --sandbox --rules default,team -p build --baseline astl.baseline
      --gitlab astl.json --html astl.html
  artifacts:
    when: always
    paths: [astl.html]
    reports:
      codequality: astl.json
