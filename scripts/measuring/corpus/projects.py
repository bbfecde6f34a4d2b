"""The projects of the corpus.

Tests and examples are switched off. So are optional libraries, so that what else is installed on a
machine does not change the code that is checked.
"""
from dataclasses import dataclass

from .recipes import CMake, Kbuild, Make, Meson, Recipe


@dataclass(frozen=True)
class Project:
    package: str  # Debian's source package; for Kbuild, the binary package that holds the tarball
    version: str
    recipe: Recipe
    needs: str = ""  # Debian packages, besides the recipe's tools
    # Globs from the top of the tree, for bundled copies of other projects, and for tests that the
    # recipe cannot switch off. They are neither checked nor counted.
    left_out: str = ""


AUTORECONF = "autoconf automake libtool"

PROJECTS = {
    "apr": Project(
        "apr", "1.7.2-3+deb12u1",
        Make(("./configure --disable-shared", "make include/private/apr_escape_test_char.h"),
             "libapr-1.la"),
        "uuid-dev"),
    "bind9": Project(
        "bind9", "1:9.18.49-1~deb12u1",
        Make(("./configure --disable-maintainer-mode --disable-dependency-tracking --disable-doh "
              "--disable-geoip --without-gssapi --without-json-c --without-libxml2 --without-lmdb "
              "--without-jemalloc --without-readline --without-cmocka --without-zlib",
              "make bind.keys.h"),
             directories="lib bin"),
        "libcap-dev libssl-dev libuv1-dev", "bin/tests/* lib/isc/picohttpparser.*"),
    "box2d": Project(
        "box2d", "2.4.1-3", CMake("-DBOX2D_BUILD_UNIT_TESTS=OFF -DBOX2D_BUILD_TESTBED=OFF")),
    "c-ares": Project("c-ares", "1.18.1-3", CMake()),
    "cups": Project(
        "cups", "2.4.2-3+deb12u9",
        Make(("./configure --with-tls=openssl --with-dnssd=no --with-ondemand=no --disable-dbus "
              "--disable-pam --disable-libusb --disable-acl --disable-shared",),
             "--old-file=../ppdc/libcupsppdc.a",
             "cups backend berkeley cgi-bin filter monitor notifier scheduler systemv tools"),
        "libssl-dev zlib1g-dev", "*/test*.c"),
    "curl": Project(
        "curl", "7.88.1-10+deb12u15",
        CMake("-DBUILD_TESTING=OFF -DCURL_USE_LIBSSH2=OFF -DCURL_USE_LIBPSL=OFF -DUSE_LIBIDN2=OFF "
              "-DCURL_DISABLE_LDAP=ON", "src/tool_hugehelp.c"),
        "libssl-dev zlib1g-dev"),
    "dbus": Project(
        "dbus", "1.14.10-1~deb12u1",
        CMake("-DDBUS_BUILD_TESTS=OFF -DDBUS_BUILD_X11=OFF -DENABLE_SYSTEMD=OFF "
              "-DDBUS_WITH_GLIB=OFF -DDBUS_ENABLE_XML_DOCS=OFF"),
        "libexpat1-dev"),
    "dovecot": Project(
        "dovecot", "1:2.3.19.1+dfsg1-2.1+deb12u6",
        Make(("autoreconf -fi",
              "./configure --disable-maintainer-mode --disable-dependency-tracking "
              "--disable-static --without-bzlib --without-lzma --without-lz4 --without-zstd "
              "--without-pam --without-libcap --without-sodium --without-icu --without-stemmer "
              "--without-textcat --without-systemd --without-libunwind --without-lua"),
             directories="src"),
        f"{AUTORECONF} bison flex gettext libssl-dev zlib1g-dev",
        "*/test-*.c */*-test.c src/lib-test/*"),
    "fuse": Project(
        "fuse3", "3.14.0-4", Meson("-Dexamples=false -Dtests=false -Dudevrulesdir=/unused")),
    "git": Project(
        "git", "1:2.39.5-0+deb12u3",
        Make((), "NO_CURL=1 NO_EXPAT=1 NO_OPENSSL=1 NO_GETTEXT=1 git git-daemon git-http-backend "
                 "git-imap-send git-shell scalar"),
        "zlib1g-dev", "reftable/* sha1collisiondetection/* sha1dc/* xdiff/*"),
    "glib": Project(
        "glib2.0", "2.74.6-2+deb12u9",
        Meson("-Dtests=false -Dselinux=disabled -Dlibmount=disabled -Dlibelf=disabled "
              "-Dnls=disabled",
              "gobject/glib-enumtypes.c gio/gioenumtypes.c gio/gdbus-daemon-generated.c "
              "gio/xdp-dbus.c gio/gioenumtypes.h gobject/glib-enumtypes.h "
              "gio/gconstructor_as_data.h"),
        "libffi-dev libpcre2-dev zlib1g-dev", "fuzzing/* gio/xdgmime/* glib/valgrind.h */tests/*"),
    "gperftools": Project(
        "google-perftools", "2.10-1",
        CMake("-DBUILD_TESTING=OFF -Dgperftools_build_benchmark=OFF "
              "-Dgperftools_enable_libunwind=OFF"),
        left_out="src/tests/*"),
    "haproxy": Project(
        "haproxy", "2.6.12-1+deb12u3", Make((), "TARGET=linux-glibc USE_OPENSSL=1 haproxy"),
        "libssl-dev", "src/slz.c src/sha1.c include/import/slz*.h include/import/xxhash.h"),
    "jemalloc": Project(
        "jemalloc", "5.3.0-1", Make(("./configure --enable-prof",), "build_lib_static")),
    "kyotocabinet": Project(
        "kyotocabinet", "1.2.79-2", Make(("./configure",), "libkyotocabinet.a"), "zlib1g-dev"),
    "leveldb": Project(
        "leveldb", "1.23-4",
        CMake("-DLEVELDB_BUILD_TESTS=OFF -DLEVELDB_BUILD_BENCHMARKS=OFF -DHAVE_SNAPPY=0 "
              "-DHAVE_CRC32C=0 -DHAVE_TCMALLOC=0")),
    "libarchive": Project(
        "libarchive", "3.6.2-1+deb12u4",
        CMake("-DENABLE_TEST=OFF -DENABLE_OPENSSL=OFF -DENABLE_LIBB2=OFF -DENABLE_LZ4=OFF "
              "-DENABLE_LZMA=OFF -DENABLE_ZSTD=OFF -DENABLE_BZip2=OFF -DENABLE_LIBXML2=OFF "
              "-DENABLE_EXPAT=OFF -DENABLE_PCREPOSIX=OFF -DENABLE_ACL=OFF"),
        "zlib1g-dev", "libarchive/xxhash.c libarchive/archive_ppmd*"),
    "libevent": Project(
        "libevent", "2.1.12-stable-8",
        CMake("-DEVENT__DISABLE_TESTS=ON -DEVENT__DISABLE_BENCHMARK=ON "
              "-DEVENT__DISABLE_SAMPLES=ON -DEVENT__LIBRARY_TYPE=STATIC"),
        "libssl-dev"),
    "libgit2": Project(
        "libgit2", "1.5.1+ds-1+deb12u1",
        CMake("-DBUILD_TESTS=OFF -DUSE_NTLMCLIENT=OFF -DUSE_HTTP_PARSER=system "
              "-DREGEX_BACKEND=regcomp -DUSE_HTTPS=OpenSSL -DUSE_SHA1=HTTPS"),
        "libhttp-parser-dev libssl-dev zlib1g-dev",
        "src/libgit2/xdiff/* src/util/hash/rfc6234/* src/util/hash/sha1dc/*"),
    "libuv": Project("libuv1", "1.44.2-1+deb12u1", CMake("-DLIBUV_BUILD_TESTS=OFF")),
    "lighttpd": Project(
        "lighttpd", "1.4.69-1", CMake("-DWITH_OPENSSL=ON", "build/configparser.c"),
        "libpcre2-dev libssl-dev zlib1g-dev", "src/t/* tests/* src/algo_xxhash.* src/algo_sha1.c"),
    "lmdb": Project("lmdb", "0.9.24-1", Make(directories="libraries/liblmdb"),
                    left_out="*/mtest*"),
    "log4cplus": Project(
        "log4cplus", "2.0.8-1",
        CMake("-DLOG4CPLUS_BUILD_TESTING=OFF -DWITH_UNIT_TESTS=OFF "
              "-DLOG4CPLUS_ENABLE_THREAD_POOL=OFF"),
        left_out="threadpool/*"),
    "memcached": Project(
        "memcached", "1.6.18-1",
        Make(("./configure --disable-docs --disable-dependency-tracking",), "memcached"),
        "libevent-dev", "xxhash.h"),
    "mosquitto": Project(
        "mosquitto", "2.0.11-1.2+deb12u2",
        CMake("-DDOCUMENTATION=OFF -DWITH_CJSON=OFF -DWITH_PLUGINS=OFF -DWITH_BUNDLED_DEPS=OFF "
              "-DCMAKE_DISABLE_FIND_PACKAGE_cJSON=ON"),
        "libssl-dev uthash-dev", "deps/*"),
    "redis": Project(
        "redis", "5:7.0.15-1~deb12u7",
        Make((), "MALLOC=libc USE_SYSTEMD=no redis-server redis-cli redis-benchmark", "src"),
        # The Makefile writes foo.c to ask whether the compiler has atomics, and then removes it.
        left_out="deps/* src/foo.c src/pqsort.c src/setproctitle.c src/sha1.c src/sha256.c "
                 "src/siphash.c"),
    "tmux": Project(
        "tmux", "3.3a-3", Make(("./configure --disable-dependency-tracking",), "tmux"),
        "bison libevent-dev libncurses-dev", "compat/*"),
    "linux": Project(
        "linux-source-6.12", "6.12.122-1~deb12u1",
        Kbuild((("arch", 25), ("block", 12), ("crypto", 8), ("drivers", 160), ("fs", 75),
                ("io_uring", 6), ("ipc", 4), ("kernel", 55), ("lib", 20), ("mm", 28), ("net", 85),
                ("security", 10), ("sound", 12)),
               ("lib/xxhash.c", "lib/xz/", "lib/zstd/"), "lib/crc32.o security/selinux/status.o")),
}
