#!/usr/bin/env bash
# Tests which core the library loads on Linux x86-64, and from where. A wrong choice is a crash, or a silent slowdown.
source build/common.sh
source build/tally.sh
need qemu-user python3

widest=$(vector_bits "$(cpu_level)")
up_to_256=$((widest < 256 ? widest : 256))
built=$PWD/out/lib
gcc -Iout/include tests/packages/width.c -o "$scratch/width" "-L$built" -lfastoracle

# gives BITS FOLDER [COMMAND]...: the library in that folder runs on vectors of that width, in silence.
gives() { diff <(echo "$1") <(LD_LIBRARY_PATH=$2 "${@:3}" "$scratch/width" 2>&1 | grep -v '^qemu.*TCG'); }

# copy FILE...: the library and those files, in a new folder.
copy() {
    cd "$(mktemp -d -p "$scratch")"
    cp "$built"/libfastoracle.so.? "$@" .
}

the_variable_is_a_cap() {
    gives 128 "$built" env FASTORACLE_MAX_VECTOR_BITS=128
    gives "$up_to_256" "$built" env FASTORACLE_MAX_VECTOR_BITS=256
    gives "$widest" "$built" env FASTORACLE_MAX_VECTOR_BITS=512
    gives "$widest" "$built" env FASTORACLE_MAX_VECTOR_BITS=
}

a_cpu_that_lacks_any_feature_of_a_core_gets_a_narrower_one() {
    local feature
    gives 256 "$built" qemu-x86_64 -cpu Haswell
    for feature in avx2 fma bmi2 movbe f16c abm xsave; do
        gives 128 "$built" qemu-x86_64 -cpu "Haswell,-$feature"
    done
    gives 128 "$built" env FASTORACLE_MAX_VECTOR_BITS=512 qemu-x86_64 -cpu Nehalem
}

it_works_alone_and_takes_no_core_from_the_search_path() {
    copy
    gives 128 "$PWD:$built"
}

a_missing_or_damaged_core_leaves_the_next() {
    copy "$built/libfastoracle-avx2.so"
    gives "$up_to_256" "$PWD"
    echo "not a library" >libfastoracle-avx2.so
    gives 128 "$PWD"
}

a_core_of_another_release_is_passed_over() {
    local release
    release=$(version)
    copy "$built/libfastoracle-avx2.so"
    LC_ALL=C sed -i "s/$release \([0-9A-F]\{64\}\)/${release//[0-9]/9} \1/" libfastoracle-avx2.so
    gives 128 "$PWD"
}

the_cores_are_found_through_a_link_and_after_the_host_changes_folder() {
    cd "$(mktemp -d -p "$scratch")"
    ln -s "$built/libfastoracle.so" plugin.so
    python3 -c 'import ctypes, os; fo = ctypes.CDLL("./plugin.so"); os.chdir("/"); print(fo.fo_vector_bits())' |
        diff <(echo "$widest") -
}

ldd_lists_only_the_c_library() {
    local library
    for library in "$built"/libfastoracle{,-avx2,-avx512}.so; do
        ldd "$library" | awk '$1 !~ /^(linux-vdso|lib[cm]\.so|\/lib64\/ld-linux)/ { print; exit 1 }'
    done
}

for name in the_variable_is_a_cap a_cpu_that_lacks_any_feature_of_a_core_gets_a_narrower_one \
    it_works_alone_and_takes_no_core_from_the_search_path a_missing_or_damaged_core_leaves_the_next \
    a_core_of_another_release_is_passed_over the_cores_are_found_through_a_link_and_after_the_host_changes_folder \
    ldd_lists_only_the_c_library; do
    check "$name" "$name"
done
