/* Knows C++'s constructs again in what its front end has made of them. */
#ifndef PLUGIN_GENERIC_CLASSES_H
#define PLUGIN_GENERIC_CLASSES_H

#include "gcc.h"

/* Also one that builds its result in place. Both kinds have their function as operand 1, and their
   arguments from operand 3 on. */
bool is_call(const_tree e);

/* Whether virtual_method may be asked about a call's function. */
bool is_named_virtual_call(tree pointer);
/* The method of the object's static type, or NULL. */
tree virtual_method(tree reference);

/* The constructor or destructor that was written, if `function` is GCC's copy of it. */
tree cloned_function(tree function);
/* The clone for base objects, if this constructor or destructor does just the same; or null. */
tree base_object_twin(tree function);

bool is_constructor_or_destructor(const_tree function);

bool is_new(tree e);
bool is_delete(tree e);
/* Between pointers to classes, where GCC takes care that null stays null. */
bool is_class_conversion(tree e);

/* The destructor that a virtual `delete` calls, which frees the object too. */
bool is_deleting_destructor(tree function);

/* What a constructor or destructor takes to know whether it is that of a base. */
bool is_hidden_parameter(tree parameter);

/* A statement that marks an object's lifetime or sets its virtual table. */
bool is_bookkeeping(tree e);

/* The value or the constructor's call with which a statement initialises the variable, or NULL. */
tree initialiser_in(tree statement, tree variable);

#endif
