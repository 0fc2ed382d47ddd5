/*
 * The JNI channel: carries doubles between R and Java's Bridge, and holds no
 * mathematics. R/bridge-jni.R loads it, once rJava has started the JVM. It is
 * linked to no Java library, so one build serves any JVM.
 *
 * Three rules keep it safe.
 * - Java gets copies, so none of its threads ever sees R's memory.
 * - An R function may not return, so none is called while a local reference is
 *   held or a Java exception is pending.
 * - It raises no condition of its own. Anything unusual goes the long way, in R.
 */
#ifndef _WIN32
#ifndef _GNU_SOURCE
#define _GNU_SOURCE /* For dladdr(). */
#endif
#include <dlfcn.h>
#include <pthread.h>
#endif
#include <stdint.h>
#include <string.h>

#define R_NO_REMAP
#include <R.h>
#include <R_ext/Rdynload.h>
#include <Rinternals.h>
#include <Rversion.h>

#include "jni-table.h"

#if R_VERSION < R_Version(4, 5, 0)
#define ANY_ATTRIB(x) (ATTRIB(x) != R_NilValue)
#endif

/* The codes that this file needs, of those in R/bridge-protocol.R and R/family-distribution.R. */
enum { OPERATION_LIKELIHOOD = 0, OPERATION_ELEMENTWISE = 1 };
enum { STATUS_OK = 0, STATUS_OUT_OF_MEMORY = 3 };
enum { SOURCE_CACHED = 0, SOURCE_VECTOR = 2 };
enum { KIND_DENSITY, KIND_TAIL, KIND_QUANTILE };
enum { SEQUENCE, STATUS, DETAIL, COUNT, HEADER, INLINE = 25, CELLS = HEADER + INLINE };
enum { MOST_PARAMETERS = 5, ORDER_HESSIAN = 2 };

enum {
  /* Java answers for so many d, p or q values at once (ElementwiseCall.SURELY_QUICK). */
  MOST_VALUES = 2048,
  /* Java prepares so many new observations on one thread, whatever R's options say. */
  MOST_NEW_OBSERVATIONS = 10000,
  /* A loop of longer calls takes too few of R's steps for R to notice Ctrl-C. */
  LONGEST_WITHOUT_INTERRUPTS = 100,
  /* identical(num.eq = FALSE, single.NA = FALSE), as flags of R_compute_identical(). */
  SAME_BITS = 1 | 2 | 16
};

static struct {
  JavaVM *vm;         /* NULL while the channel is closed. */
  jobject bridge;     /* A global reference. */
  jdoubleArray cells; /* Another, to the Bridge's reply buffer. */
  jmethodID call, call_with_body, overflow;
  SEXP package;      /* The namespace. */
  SEXP families;     /* Their names, in the order of their codes. */
  SEXP cache, last;  /* The environment of R/family-likelihood.R, and the name in it. */
  uintptr_t deepest; /* The lowest stack address from which R has had a request answered. */
  double sequence;   /* The last plain call's number. These count down, where R's count up. */
} channel;

/* Asking for the process's id at each call would cost more than JNI does. */
static int forked;

#ifdef _WIN32
#define watch_forks() 1 /* Windows has none. */
#else
static void note_fork(void) { forked = 1; }

/*
 * Says whether a forked child will notice that it is one. A fork handler cannot be removed, so
 * this library takes a reference to itself, and stays in memory when R unloads it.
 */
static int watch_forks(void) {
  static int watching;
  Dl_info self;
  if (!watching && dladdr(&channel, &self) && dlopen(self.dli_fname, RTLD_LAZY | RTLD_LOCAL)) {
    watching = pthread_atfork(NULL, NULL, note_fork) == 0;
  }
  return watching;
}
#endif

typedef struct {
  const double *values;
  R_xlen_t length;
} Doubles;

/* ---- Any request ---- */

/* Clears any pending exception, and says whether there was one. */
static int threw(JNIEnv *env) {
  if (!(*env)->ExceptionCheck(env)) return 0;
  (*env)->ExceptionClear(env);
  return 1;
}

/* Returns NULL if the channel is closed, or its JVM is gone or is a parent process's. */
static JNIEnv *enter(void) {
  void *env = NULL;
  if (channel.vm == NULL || forked) return NULL;
  if ((*channel.vm)->GetEnv(channel.vm, &env, JNI_VERSION_1_8) != JNI_OK) return NULL;
  threw(env); /* Another package may have left one. */
  return env;
}

/* Returns NULL if Java's heap is full. */
static jdoubleArray copy_to_java(JNIEnv *env, Doubles x) {
  jdoubleArray array = x.length > INT32_MAX ? NULL : (*env)->NewDoubleArray(env, (jsize)x.length);
  if (array == NULL) {
    threw(env);
  } else {
    (*env)->SetDoubleArrayRegion(env, array, 0, (jsize)x.length, x.values);
  }
  return array;
}

/* Makes a request and fills `cells`. Says whether they are the reply to that request. */
static int exchange(JNIEnv *env, Doubles head, Doubles body, double *cells) {
  jdoubleArray java_head = copy_to_java(env, head);
  jdoubleArray java_body = body.length > 0 ? copy_to_java(env, body) : NULL;
  if (java_head == NULL || (body.length > 0 && java_body == NULL)) {
    cells[SEQUENCE] = head.values[0];
    cells[STATUS] = STATUS_OUT_OF_MEMORY;
    cells[DETAIL] = cells[COUNT] = 0;
  } else {
    const jvalue arguments[] = {{.l = java_head}, {.l = java_body}};
    jmethodID method = java_body == NULL ? channel.call : channel.call_with_body;
    (*env)->CallVoidMethodA(env, channel.bridge, method, arguments);
    if (threw(env)) { /* Bridge throws nothing, so the stack was too short to reach it. */
      channel.deepest = UINTPTR_MAX;
      cells[SEQUENCE] = R_NaN;
    } else {
      (*env)->GetDoubleArrayRegion(env, channel.cells, 0, CELLS, cells);
    }
  }
  if (java_head != NULL) (*env)->DeleteLocalRef(env, java_head);
  if (java_body != NULL) (*env)->DeleteLocalRef(env, java_body);
  return cells[SEQUENCE] == head.values[0];
}

/* Returns the values of the reply in `cells`, or NULL if Java no longer has them. */
static SEXP read_values(JNIEnv *env, const double *cells) {
  jsize length = (jsize)cells[COUNT];
  SEXP result = Rf_allocVector(REALSXP, length);
  double *values = REAL(result);
  if (length <= INLINE) {
    if (length > 0) memcpy(values, cells + HEADER, (size_t)length * sizeof(double));
    return result;
  }
  jdoubleArray array = (*env)->CallObjectMethodA(env, channel.bridge, channel.overflow, NULL);
  if (threw(env)) return NULL;
  (*env)->GetDoubleArrayRegion(env, array, 0, length, values);
  int lost = threw(env);
  (*env)->DeleteLocalRef(env, array);
  return lost ? NULL : result;
}

/*
 * Sends a request, with `count` elements of `body` after the first `skip`. R has checked
 * that Java has room on the stack. Returns the reply, or R's NULL if it is lost.
 */
static SEXP jni_send(SEXP head, SEXP body, SEXP skip, SEXP count) {
  R_xlen_t from = (R_xlen_t)Rf_asReal(skip);
  Doubles part = {NULL, (R_xlen_t)Rf_asReal(count)};
  Doubles settings = {REAL_RO(head), XLENGTH(head)};
  if (settings.length == 0 || from < 0 || part.length < 0 || from + part.length > XLENGTH(body)) {
    return R_NilValue;
  }
  if (part.length > 0) part.values = REAL_RO(body) + from;

  double cells[CELLS];
  JNIEnv *env = enter();
  if (env == NULL || !exchange(env, settings, part, cells)) return R_NilValue;
  if ((uintptr_t)cells < channel.deepest) channel.deepest = (uintptr_t)cells;
  SEXP values = read_values(env, cells);
  if (values == NULL) return R_NilValue;

  PROTECT(values);
  const char *names[] = {"sequence", "status", "detail", "values", ""};
  SEXP reply = PROTECT(Rf_mkNamed(VECSXP, names));
  for (int k = SEQUENCE; k <= DETAIL; k++) SET_VECTOR_ELT(reply, k, Rf_ScalarReal(cells[k]));
  SET_VECTOR_ELT(reply, DETAIL + 1, values);
  UNPROTECT(2);
  return reply;
}

/* ---- Plain calls. Each step returns NULL for anything but plain input and plain success. ---- */

/* Goes no deeper in the stack than R has found room for. */
static SEXP ask(Doubles head, Doubles body) {
  double cells[CELLS];
  JNIEnv *env = (uintptr_t)cells >= channel.deepest ? enter() : NULL;
  if (env == NULL || !exchange(env, head, body, cells) || cells[STATUS] != STATUS_OK) return NULL;
  return read_values(env, cells);
}

/* Calls a function of the package. Its arguments go by name, to keep data out of tracebacks. */
static SEXP long_way(const char *function, int count, const char **names, const SEXP *values) {
  SEXP frame = PROTECT(R_NewEnv(channel.package, FALSE, 0));
  SEXP call = PROTECT(Rf_lang1(Rf_install(function)));
  SEXP end = call;
  for (int k = 0; k < count; k++) {
    SEXP name = Rf_install(names[k]);
    Rf_defineVar(name, values[k], frame);
    end = SETCDR(end, Rf_cons(name, R_NilValue));
  }
  SEXP result = Rf_eval(call, frame);
  UNPROTECT(2);
  return result;
}

/* R keeps one copy of each string. Java refuses the code of a name that is not found. */
static double code_of(SEXP family) {
  SEXP name = STRING_ELT(family, 0);
  R_xlen_t code = XLENGTH(channel.families) - 1;
  while (code >= 0 && STRING_ELT(channel.families, code) != name) code--;
  return (double)code;
}

/* A class may give the same bits another meaning. */
static int is_plain(SEXP x) {
  return (TYPEOF(x) == REALSXP || TYPEOF(x) == INTSXP) && !Rf_isObject(x);
}

/* Returns 0, 1 or NA. */
static int as_flag(SEXP x) {
  return TYPEOF(x) == LGLSXP && XLENGTH(x) == 1 ? LOGICAL_RO(x)[0] : NA_LOGICAL;
}

/* Copies a plain vector, and returns the place after it. */
static double *append(double *to, SEXP x) {
  SEXP doubles = PROTECT(TYPEOF(x) == REALSXP ? x : Rf_coerceVector(x, REALSXP));
  R_xlen_t length = XLENGTH(doubles);
  if (length > 0) memcpy(to, REAL_RO(doubles), (size_t)length * sizeof(double));
  UNPROTECT(1);
  return to + length;
}

/* Compares contents, never addresses: data.table changes vectors in place. */
static int is_cached(SEXP data, SEXP copy) {
  if (TYPEOF(copy) != REALSXP) return R_compute_identical(data, copy, SAME_BITS); /* A summary. */
  return TYPEOF(data) == REALSXP && !Rf_isObject(data) && XLENGTH(data) == XLENGTH(copy) &&
         memcmp(REAL_RO(data), REAL_RO(copy), (size_t)XLENGTH(copy) * sizeof(double)) == 0;
}

/* Sends new data, and keeps a copy of them with their label, which is the request's number. */
static SEXP ask_and_cache(Doubles head, SEXP data) {
  const char *names[] = {"data", "label", ""};
  SEXP next = PROTECT(Rf_mkNamed(VECSXP, names));
  SET_VECTOR_ELT(next, 0, Rf_allocVector(REALSXP, XLENGTH(data)));
  SET_VECTOR_ELT(next, 1, Rf_ScalarReal(head.values[0]));
  double *copy = REAL(VECTOR_ELT(next, 0));
  append(copy, data);
  Rf_defineVar(channel.last, next, channel.cache);
  SEXP result = ask(head, (Doubles){copy, XLENGTH(data)});
  UNPROTECT(1);
  return result;
}

static SEXP plain_likelihood(SEXP family, int order, SEXP par, SEXP data) {
  enum { AT_SOURCE = 4, AT_LABEL, AT_THREADS, AT_PLACE, AT_PAR };
  if (!is_plain(par) || XLENGTH(par) > MOST_PARAMETERS) return NULL;
  R_xlen_t n = TYPEOF(data) == REALSXP && !Rf_isObject(data) ? XLENGTH(data) : 0;
  if (n > LONGEST_WITHOUT_INTERRUPTS) R_CheckUserInterrupt();

  SEXP last = PROTECT(Rf_eval(channel.last, channel.cache));
  double head[AT_PAR + MOST_PARAMETERS] = {--channel.sequence, OPERATION_LIKELIHOOD,
                                           code_of(family), order, [AT_THREADS] = 1};
  R_xlen_t length = append(head + AT_PAR, par) - head;
  SEXP result = NULL;
  if (is_cached(data, VECTOR_ELT(last, 0))) {
    head[AT_SOURCE] = SOURCE_CACHED;
    head[AT_LABEL] = Rf_asReal(VECTOR_ELT(last, 1));
    result = ask((Doubles){head, length}, (Doubles){NULL, 0});
  } else if (n > 0 && n <= MOST_NEW_OBSERVATIONS) {
    head[AT_SOURCE] = SOURCE_VECTOR;
    head[AT_LABEL] = head[0];
    result = ask_and_cache((Doubles){head, length}, data);
  }
  UNPROTECT(1);
  return result;
}

static SEXP jni_likelihood(SEXP family, SEXP order, SEXP par, SEXP data) {
  SEXP result = plain_likelihood(family, Rf_asInteger(order), par, data);
  if (result == NULL) {
    const char *names[] = {"family", "order", "par", "data"};
    return long_way("likelihood", 4, names, (SEXP[]){family, order, par, data});
  }
  if (Rf_asInteger(order) == ORDER_HESSIAN) {
    PROTECT(result);
    SEXP shape = PROTECT(Rf_allocVector(INTSXP, 2));
    INTEGER(shape)[0] = INTEGER(shape)[1] = Rf_length(par);
    Rf_setAttrib(result, R_DimSymbol, shape);
    UNPROTECT(2);
  }
  return result;
}

/* `arguments` lists the values, then the family's parameters. */
static SEXP plain_elementwise(SEXP family, int kind, SEXP arguments, int lower, int logarithm) {
  R_xlen_t count = XLENGTH(arguments), n = 0, total = 0;
  if (lower == NA_LOGICAL || logarithm == NA_LOGICAL) return NULL;
  for (R_xlen_t k = 0; k < count; k++) {
    SEXP x = VECTOR_ELT(arguments, k);
    if (!is_plain(x) || (k == 0 && ANY_ATTRIB(x))) return NULL;
    R_xlen_t length = XLENGTH(x);
    if (k == 0) n = length;
    if (length != 1 && length != n) return NULL;
    total += length;
  }
  if (n == 0 || n > MOST_VALUES) return NULL;
  if (n > LONGEST_WITHOUT_INTERRUPTS) R_CheckUserInterrupt();

  const double proper = 0, threads = 1;
  const double settings[] = {
      --channel.sequence, OPERATION_ELEMENTWISE, code_of(family), kind, lower, logarithm, proper,
      threads};
  const size_t setting_count = sizeof settings / sizeof(double);
  /* The body, then the head. A few values fit on the stack; R frees the room for more. */
  double few[64];
  size_t size = setting_count + (size_t)(count + total);
  double *body = size * sizeof(double) <= sizeof few ? few : (void *)R_alloc(size, sizeof(double));
  double *head = append(body, VECTOR_ELT(arguments, 0));
  memcpy(head, settings, sizeof settings);
  double *end = head + setting_count;
  for (R_xlen_t k = 1; k < count; k++) *end++ = (double)XLENGTH(VECTOR_ELT(arguments, k));
  for (R_xlen_t k = 1; k < count; k++) end = append(end, VECTOR_ELT(arguments, k));
  return ask((Doubles){head, end - head}, (Doubles){body, n});
}

static SEXP jni_density(SEXP family, SEXP arguments, SEXP logarithm) {
  const char *names[] = {"family", "arguments", "log"};
  SEXP result = plain_elementwise(family, KIND_DENSITY, arguments, 1, as_flag(logarithm));
  return result ? result : long_way("density_of", 3, names, (SEXP[]){family, arguments, logarithm});
}

static SEXP in_either_tail(int kind, const char *function, SEXP family, SEXP arguments, SEXP lower,
                           SEXP logarithm) {
  const char *names[] = {"family", "arguments", "lower", "log"};
  const SEXP values[] = {family, arguments, lower, logarithm};
  SEXP result = plain_elementwise(family, kind, arguments, as_flag(lower), as_flag(logarithm));
  return result ? result : long_way(function, 4, names, values);
}

static SEXP jni_tail(SEXP family, SEXP arguments, SEXP lower, SEXP logarithm) {
  return in_either_tail(KIND_TAIL, "tail_of", family, arguments, lower, logarithm);
}

static SEXP jni_quantile(SEXP family, SEXP arguments, SEXP lower, SEXP logarithm) {
  return in_either_tail(KIND_QUANTILE, "quantile_of", family, arguments, lower, logarithm);
}

/* ---- Opening and closing ---- */

/* Going through this type tells the compiler that a cast between functions is meant. */
typedef void (*AnyFunction)(void);

/* Returns NULL on failure, and for an object that is NULL. */
static jmethodID find_method(JNIEnv *env, jobject object, const char *name, const char *type) {
  if (object == NULL) return NULL;
  jmethodID method = (*env)->GetMethodID(env, (*env)->GetObjectClass(env, object), name, type);
  return threw(env) ? NULL : method;
}

/* Calls a method that returns an object, with one argument or none. NULL as above. */
static jobject call_method(JNIEnv *env, jobject object, const char *name, const char *type,
                           jobject argument) {
  jmethodID method = find_method(env, object, name, type);
  const jvalue value = {.l = argument};
  jobject result = method == NULL ? NULL : (*env)->CallObjectMethodA(env, object, method, &value);
  return threw(env) ? NULL : result;
}

/* Takes the Bridge that Bridge.offer() has left among the system's properties. */
static jobject take_bridge(JNIEnv *env) {
  jclass system_class = (*env)->FindClass(env, "java/lang/System");
  if (threw(env)) return NULL;
  jmethodID getter =
      (*env)->GetStaticMethodID(env, system_class, "getProperties", "()Ljava/util/Properties;");
  if (threw(env)) return NULL;
  jobject properties = (*env)->CallStaticObjectMethodA(env, system_class, getter, NULL);
  if (threw(env)) return NULL;
  jstring key = (*env)->NewStringUTF(env, "gkwjava.bridge");
  if (threw(env)) return NULL;
  return call_method(env, properties, "remove", "(Ljava/lang/Object;)Ljava/lang/Object;", key);
}

/* Says whether all that a request needs was found. */
static int connect_to_bridge(JNIEnv *env) {
  enum { LOCAL_REFERENCES = 16 }; /* More than are made below. */
  (*env)->PushLocalFrame(env, LOCAL_REFERENCES);
  if (threw(env)) return 0;
  jobject bridge = take_bridge(env);
  channel.call = find_method(env, bridge, "call", "([D)V");
  channel.call_with_body = find_method(env, bridge, "call", "([D[D)V");
  channel.overflow = find_method(env, bridge, "overflow", "()[D");
  channel.cells = (*env)->NewGlobalRef(env, call_method(env, bridge, "buffer", "()[D", NULL));
  channel.bridge = (*env)->NewGlobalRef(env, bridge);
  (*env)->PopLocalFrame(env, NULL);
  return channel.call && channel.call_with_body && channel.overflow && channel.cells &&
         channel.bridge;
}

static SEXP jni_close(void) {
  JNIEnv *env = enter();
  if (env != NULL && channel.bridge != NULL) (*env)->DeleteGlobalRef(env, channel.bridge);
  if (env != NULL && channel.cells != NULL) (*env)->DeleteGlobalRef(env, channel.cells);
  if (channel.package != NULL) R_ReleaseObject(channel.package);
  if (channel.families != NULL) R_ReleaseObject(channel.families);
  memset(&channel, 0, sizeof channel);
  return R_NilValue;
}

/*
 * Says whether it opened. `lister` is the address of JNI_GetCreatedJavaVMs(). The channel serves
 * one namespace at a time, or their labels would clash.
 */
static SEXP jni_open(SEXP lister, SEXP package, SEXP families) {
  VmLister list_vms = (VmLister)(AnyFunction)R_ExternalPtrAddrFn(lister);
  if (channel.vm != NULL || list_vms == NULL || !watch_forks()) return Rf_ScalarLogical(FALSE);
  channel.last = Rf_install("last");
  channel.cache = Rf_eval(Rf_install("cache"), package);
  R_PreserveObject(channel.package = package);
  R_PreserveObject(channel.families = families);
  channel.deepest = UINTPTR_MAX;
  forked = 0; /* R opens the channel only in the process that started the JVM. */

  jsize machines = 0;
  int found = list_vms(&channel.vm, 1, &machines) == JNI_OK && machines > 0;
  if (!found) channel.vm = NULL;
  JNIEnv *env = enter();
  int opened = env != NULL && connect_to_bridge(env);
  if (!opened) jni_close();
  return Rf_ScalarLogical(opened);
}

#define ROUTINE(name, arguments) {#name, (DL_FUNC)(AnyFunction)jni_##name, arguments}

void R_init_gkwjava(DllInfo *library) {
  static const R_CallMethodDef routines[] = {
      ROUTINE(open, 3),    ROUTINE(close, 0), ROUTINE(send, 4),     ROUTINE(likelihood, 4),
      ROUTINE(density, 3), ROUTINE(tail, 4),  ROUTINE(quantile, 4), {NULL, NULL, 0}};
  R_registerRoutines(library, NULL, routines, NULL, NULL);
  R_useDynamicSymbols(library, FALSE);
}
