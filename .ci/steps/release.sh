# shellcheck shell=bash
# The steps that meet the crates as a user does.

getting_started() {
    cargo test --locked -p pca-led-tests --features firmware --test getting_started
}

# Compares the API with that of the last release. A shallow clone lacks that commit, so its sources are kept here:
#   git archive -9 -o .ci/released.tar.gz COMMIT Cargo.toml driver effects sim demo ':!*/LICENSE-*'
semver() {
    local released
    released=$(mktemp -d)
    tar -xzf .ci/released.tar.gz -C "$released"
    sed -i.old '/^members = /s/, "tests"//' "$released/Cargo.toml"
    local check=(cargo semver-checks --baseline-root "$released" --release-type patch)
    "${check[@]}" --all-features "${libraries[@]/#/--package=}"
    "${check[@]}" --only-explicit-features --package=pca-led-demo
    # That tool passes over hidden items, but the released engine calls some, and cargo may pair it with this driver.
    sed -i.old -e 's/^members = .*/members = ["effects"]/' -e "s|path = \"driver\"|path = \"$PWD/driver\"|" \
        "$released/Cargo.toml"
    cargo check --manifest-path "$released/Cargo.toml" --all-features --package pca-led-effects
    rm -rf "$released"
}

# In one command, so that each is verified against the packaged form of those that it depends on.
package() {
    for licence in */LICENSE-* controllers/*/LICENSE-*; do
        cmp "$licence" "${licence##*/}"
    done
    # A new folder each time, or cargo would take the driver that it unpacked in an earlier run.
    local folder
    folder=$(mktemp -d)
    cargo package --locked --allow-dirty --target-dir "$folder" "${libraries[@]/#/--package=}"
    rm -rf "$folder"
}

# As a user would: from a git URL, and run from another folder.
install() {
    local root
    root=$(mktemp -d)
    snapshot "$root/source.git"
    # Not in the workspace's target folder, where cargo would take the libraries built there for the snapshot's.
    CARGO_PROFILE_DEV_OPT_LEVEL=0 cargo install --locked --debug --git "file://$root/source.git" \
        --root "$root" --target-dir "$root/target" pca-led-demo
    (cd "$root" && bin/pca-led-demo --seconds 2 | grep -x 'Misuse: none')
    rm -rf "$root"
}

# Commits this tree to a new bare repository at the given path, because cargo cannot fetch from a shallow clone.
snapshot() {
    local git=(git --git-dir "$1" --work-tree . -c user.name=CI -c user.email=)
    git init --quiet --bare "$1"
    "${git[@]}" add --all
    "${git[@]}" commit --quiet --message Snapshot
}
