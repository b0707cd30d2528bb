/* Loads and unloads the library, as a plug-in host does, on a thread that outlives each dlclose: reload LIBRARY */
#include "c/check.h"

#include <dlfcn.h>
#include <pthread.h>

#define CALL(name) ((__typeof__(&name))dlsym(library, #name))

static void *reload(void *path) {
    for (int round = 0; round < 100; round++) {
        void *library = dlopen(path, RTLD_NOW);
        CHECK(library && CALL(fo_vector_bits)() == atoi(getenv("EXPECTED_VECTOR_BITS")));
        fo_oracle *oracle;
        fo_searcher *searcher;
        double distance;
        CHECK(CALL(fo_oracle_create)((double[]){0, 0, 3, 4}, 2, 2, NULL, &oracle) == FO_OK);
        CHECK(CALL(fo_searcher_create)(oracle, &searcher) == FO_OK);
        CHECK(CALL(fo_distance)(searcher, 0, 1, 5, NULL, &distance) == FO_OK && distance == 5);
        CHECK(CALL(fo_searcher_destroy)(searcher) == FO_OK && CALL(fo_oracle_destroy)(oracle) == FO_OK);
        CHECK(dlclose(library) == 0);
    }
    return NULL;
}

int main(int count, char **arguments) {
    pthread_t thread;
    CHECK(count == 2 && pthread_create(&thread, NULL, reload, arguments[1]) == 0 && pthread_join(thread, NULL) == 0);
    reload(arguments[1]);
}
