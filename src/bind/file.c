// Files and folders. Errors name the path.
#include <dirent.h>
#include <errno.h>
#include <glob.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>

#include "base/md5.h"
#include "bind/module.h"
#include "bind/pipe.h"
#include "bind/support.h"
#include "io/file.h"

typedef struct listing {
    struct dirent **entries;
    int count;
} listing;

// read_file(path, limit[, prefix_length]) -> the bytes, or only the first ones
static int read_file(lua_State *L) {
    const char *path = dtt_to_path(L, 1);
    const lua_Integer limit = luaL_checkinteger(L, 2), prefix = luaL_optinteger(L, 3, limit);
    luaL_argcheck(L, limit >= 0 && prefix >= 0, 2, "a negative size");
    dtt_receive(L, path, (uint64_t)limit + 1);
    dtt_buffer *contents = dtt_push_guarded_buffer(L);
    dtt_error error;
    if (!dtt_read_file(path, (uint64_t)limit, (size_t)prefix, contents, &error))
        dtt_raise(L, &error);
    lua_pushlstring(L, (const char *)contents->bytes, contents->size);
    return 1;
}

// write_file(path, bytes), atomically
static int write_file(lua_State *L) {
    size_t size = 0;
    const char *path = dtt_to_path(L, 1), *bytes = luaL_checklstring(L, 2, &size);
    dtt_error error;
    if (!dtt_write_file(path, bytes, size, &error))
        dtt_raise(L, &error);
    return 0;
}

static void release_output(void *output) {
    dtt_output_abandon(output);
}

// write_pieces(path, next): writes the strings that `next` gives until it gives nil, atomically
static int write_pieces(lua_State *L) {
    const char *path = dtt_to_path(L, 1);
    luaL_checktype(L, 2, LUA_TFUNCTION);
    dtt_output *output = dtt_push_guard(L, sizeof *output, release_output);
    dtt_error error;
    if (!dtt_output_open(output, path, &error))
        dtt_raise(L, &error);
    while (!output->write_errno) {
        lua_pushvalue(L, 2);
        lua_call(L, 0, 1);
        size_t size = 0;
        const char *bytes = lua_tolstring(L, -1, &size);
        if (!bytes)
            break;
        dtt_output_write(output, bytes, size);
        lua_pop(L, 1);
    }
    if (!dtt_output_commit(output, &error))
        dtt_raise(L, &error);
    return 0;
}

// path_kind(path) -> "file", "folder" or "other", after links, and a string that every path to it
// shares; or nil if nothing is there
static int path_kind(lua_State *L) {
    struct stat status;
    if (stat(dtt_to_path(L, 1), &status) != 0) {
        lua_pushnil(L);
        return 1;
    }
    lua_pushstring(L, S_ISREG(status.st_mode)   ? "file"
                      : S_ISDIR(status.st_mode) ? "folder"
                                                : "other");
    lua_pushfstring(L, "%I:%I", (lua_Integer)status.st_dev, (lua_Integer)status.st_ino);
    return 2;
}

// make_folder(path): does nothing if something has that name already
static int make_folder(lua_State *L) {
    const char *path = dtt_to_path(L, 1);
    if (mkdir(path, 0777) != 0 && errno != EEXIST) {
        dtt_error error;
        dtt_describe_errno(&error, path, "make the folder", errno);
        dtt_raise(L, &error);
    }
    return 0;
}

// make_private_folder(prefix) -> the path of a new folder, which only this user can enter
static int make_private_folder(lua_State *L) {
    const char *prefix = dtt_to_path(L, 1);
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%sXXXXXX", prefix);
    if (!mkdtemp(path)) {
        dtt_error error;
        dtt_describe_errno(&error, path, "make a temporary folder", errno);
        dtt_raise(L, &error);
    }
    lua_pushstring(L, path);
    return 1;
}

static void release_listing(void *contents) {
    listing *self = contents;
    for (int i = 0; i < self->count; i++)
        free(self->entries[i]);
    free((void *)self->entries);
}

static int is_member(const struct dirent *entry) {
    return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

static int compare_entries(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

// list_folder(path) -> the names in it, in byte order
static int list_folder(lua_State *L) {
    const char *path = dtt_to_path(L, 1);
    listing *self = dtt_push_guard(L, sizeof *self, release_listing);
    self->count = scandir(path, &self->entries, is_member, compare_entries);
    if (self->count < 0) {
        dtt_error error;
        dtt_describe_errno(&error, path, "list", errno);
        dtt_raise(L, &error);
    }
    lua_createtable(L, self->count, 0);
    for (int i = 0; i < self->count; i++) {
        lua_pushstring(L, self->entries[i]->d_name);
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

static void release_matches(void *matches) {
    globfree(matches);
}

// glob(pattern) -> the paths that match, in no order
static int match_paths(lua_State *L) {
    const char *pattern = dtt_to_path(L, 1);
    glob_t *matches = dtt_push_guard(L, sizeof *matches, release_matches);
    const int outcome = glob(pattern, GLOB_NOSORT, NULL, matches);
    if (outcome != 0 && outcome != GLOB_NOMATCH)
        dtt_raisef(L, "%.800s: not enough memory for the matches", pattern);
    lua_newtable(L);
    if (outcome == GLOB_NOMATCH)
        return 1;
    for (size_t i = 0; i < matches->gl_pathc; i++) {
        lua_pushstring(L, matches->gl_pathv[i]);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    return 1;
}

// md5(bytes) -> 32 hexadecimal digits
static int md5(lua_State *L) {
    size_t size = 0;
    const char *bytes = luaL_checklstring(L, 1, &size);
    uint8_t digest[DTT_MD5_SIZE];
    dtt_md5 hash = dtt_md5_start();
    dtt_md5_add(&hash, bytes, size);
    dtt_md5_finish(&hash, digest);
    dtt_push_hex(L, digest, sizeof digest);
    return 1;
}

const luaL_Reg dtt_file_functions[] = {{"read_file", read_file},
                                       {"write_file", write_file},
                                       {"write_pieces", write_pieces},
                                       {"path_kind", path_kind},
                                       {"make_folder", make_folder},
                                       {"make_private_folder", make_private_folder},
                                       {"list_folder", list_folder},
                                       {"glob", match_paths},
                                       {"md5", md5},
                                       {NULL, NULL}};
