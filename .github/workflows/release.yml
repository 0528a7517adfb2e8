# A tag such as v1.2.3 tests the project, publishes the package and deploys the page.
#
# The repository needs, once:
#   - this file named as the package's trusted publisher, in its settings on npm. Only a package
#     that exists has settings, so its first version is published by hand;
#   - Pages set to deploy from GitHub Actions, and tags v* allowed in the environment github-pages.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

concurrency: release

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - name: Check that the tag is the package's version
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
      # The tests get a Yosys that can simulate from conda-forge.
      - uses: mamba-org/setup-micromamba@v2
      # This fetches the toolchain, and builds the package and the page.
      - run: npm test
      # npm checks the package's provenance against this field.
      - run: npm pkg set repository.type=git "repository.url=git+$GITHUB_SERVER_URL/$GITHUB_REPOSITORY.git"
      - run: npm pack
      - uses: actions/upload-artifact@v4
        with:
          name: package
          path: "*.tgz"
          if-no-files-found: error
      - uses: actions/upload-pages-artifact@v4
        with:
          path: www/dist

  # A job of its own, so that no dependency's code runs with the right to publish.
  publish:
    needs: test
    runs-on: ubuntu-latest
    permissions:
      id-token: write
    steps:
      # Trusted publishing needs npm 11.5.1, which comes with this Node.
      - uses: actions/setup-node@v5
        with:
          node-version: ">=24.5 <25"
      - uses: actions/download-artifact@v5
        with:
          name: package
      - name: Publish to npm
        env:
          CHANNEL: ${{ contains(github.ref_name, '-') && 'next' || 'latest' }}
        run: npm publish ./*.tgz --access public --tag "$CHANNEL"

  pages:
    needs: test
    if: ${{ !contains(github.ref_name, '-') }}
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
